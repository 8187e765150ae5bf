//! What a command gives back.

use crate::document::Document;
use serde_json::Value;
use std::process::ExitCode;

/// A command's result, for people and for programs.
#[derive(Clone, Debug)]
pub struct Output {
    document: Option<Document>,
    json: Value,
    status: Status,
}

/// How a command ended, short of an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Done, with a verdict of `pass` or `suspect` if there is one: exit status 0.
    Done,
    /// The verdict is `fail`: exit status 1.
    Fail,
    /// There was too little to judge by: exit status 3.
    Inconclusive,
}

impl Output {
    pub(crate) fn new(document: Document, json: Value) -> Self {
        Self { document: Some(document), json, status: Status::Done }
    }

    /// For a command that has written its values itself.
    pub(crate) fn streamed() -> Self {
        Self { document: None, json: Value::Null, status: Status::Done }
    }

    pub(crate) fn with_status(self, status: Status) -> Self {
        Self { status, ..self }
    }

    /// The result for a terminal or a page, unless the command streamed its values.
    pub fn document(&self) -> Option<&Document> {
        self.document.as_ref()
    }

    /// The result as `--json` prints it.
    pub fn json(&self) -> &Value {
        &self.json
    }

    /// How the command ended.
    pub fn status(&self) -> Status {
        self.status
    }
}

impl Status {
    pub(crate) fn exit_code(self) -> ExitCode {
        ExitCode::from(match self {
            Self::Done => 0,
            Self::Fail => 1,
            Self::Inconclusive => 3,
        })
    }
}
