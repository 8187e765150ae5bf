//! One form of a block's contents.

use std::sync::{Mutex, OnceLock};

/// A form that is computed on demand, into a buffer that outlives the block's contents.
#[derive(Debug, Default)]
pub(super) struct View<T> {
    ready: OnceLock<Vec<T>>,
    spare: Mutex<Vec<T>>,
}

impl<T: Copy + Default> View<T> {
    pub fn get(&self, len: usize, compute: impl FnOnce(&mut [T])) -> &[T] {
        self.ready.get_or_init(|| {
            let mut buffer = self.buffer(len);
            compute(&mut buffer);
            buffer
        })
    }

    /// The spare buffer, with `len` items that mean nothing.
    pub fn buffer(&self, len: usize) -> Vec<T> {
        let spare = self.spare.lock().map(|mut spare| std::mem::take(&mut *spare));
        let mut buffer = spare.unwrap_or_default();
        buffer.resize(len, T::default());
        buffer
    }

    pub fn give_back(&mut self, buffer: Vec<T>) {
        self.spare = Mutex::new(buffer);
    }

    pub fn set(&mut self, contents: Vec<T>) {
        self.ready = contents.into();
    }

    pub fn clear(&mut self) {
        if let Some(buffer) = self.ready.take() {
            self.give_back(buffer);
        }
    }
}
