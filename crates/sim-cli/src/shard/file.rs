//! The stored form of a shard.

use super::Shard;
use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::fs::File;
use std::io::Read;
use std::path::Path;

const FORMAT: &str = "sim-shard";
const VERSION: u64 = 1;
const MAX_BYTES: u64 = 256 << 20;

pub(super) struct ShardFile {
    pub(super) kind: String,
    pub(super) job: Value,
    pub(super) shard: Shard,
    pub(super) part: Value,
}

#[derive(Serialize, Deserialize)]
struct Envelope {
    format: String,
    version: u64,
    kind: String,
    shard: u64,
    shards: u64,
    job: Value,
    part: Value,
    crc32: u32,
}

impl ShardFile {
    pub(super) fn to_text(&self) -> Result<String> {
        let envelope = Envelope {
            format: FORMAT.into(),
            version: VERSION,
            kind: self.kind.clone(),
            shard: self.shard.index,
            shards: self.shard.count,
            job: self.job.clone(),
            part: self.part.clone(),
            crc32: self.checksum(),
        };
        let text = serde_json::to_string(&envelope)? + "\n";
        ensure!(
            text.len() as u64 <= MAX_BYTES,
            "the shard would pass {} MiB: use more shards",
            MAX_BYTES >> 20
        );
        Ok(text)
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        let parsed = read.map_err(Into::into).and_then(|_| Self::parse(&bytes));
        parsed.with_context(|| format!("cannot read the shard `{}`", path.display()))
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        ensure!(bytes.len() as u64 <= MAX_BYTES, "it is larger than {} MiB", MAX_BYTES >> 20);
        // PowerShell's `>` writes UTF-16, which its byte-order mark shows.
        let (text, _, _) = encoding_rs::UTF_8.decode(bytes);
        let value: Value = match serde_json::from_str(&text) {
            Err(error) if error.is_eof() => bail!("it is cut short; run that shard again"),
            parsed => parsed.context("it is not a shard, or is damaged")?,
        };
        ensure!(value["format"] == FORMAT, "it is not a shard; shards are written by --shard I/N");
        ensure!(
            value["version"] == VERSION,
            "it has format version {}, and this release reads version {VERSION}",
            value["version"]
        );
        let envelope: Envelope = serde_json::from_value(value).context("it is damaged")?;
        let shard =
            Shard::new(envelope.shard, envelope.shards).map_err(|reason| anyhow!(reason))?;
        let file = Self { kind: envelope.kind, job: envelope.job, shard, part: envelope.part };
        ensure!(file.checksum() == envelope.crc32, "it is damaged: its checksum does not match");
        Ok(file)
    }

    /// What shows that `self` and `other` are not parts of one job.
    pub(super) fn difference_from(&self, other: &Self) -> Option<String> {
        if self.kind != other.kind {
            return Some(format!("it is of `{}`, not `{}`", self.kind, other.kind));
        }
        if self.shard.count != other.shard.count {
            return Some(format!(
                "it is one of {} shards, not {}",
                self.shard.count, other.shard.count
            ));
        }
        (self.job != other.job).then(|| first_difference("job", &self.job, &other.job))
    }

    /// Over the content, not its spelling, so that re-indenting or sorting the keys does no harm.
    fn checksum(&self) -> u32 {
        let content =
            serde_json::json!([self.kind, self.shard.index, self.shard.count, self.job, self.part]);
        let mut crc = flate2::Crc::new();
        digest(&content, &mut crc);
        crc.sum()
    }
}

fn digest(value: &Value, crc: &mut flate2::Crc) {
    match value {
        Value::Null => crc.update(b"n"),
        Value::Bool(flag) => crc.update(if *flag { b"t" } else { b"f" }),
        Value::Number(number) => {
            crc.update(&number.as_f64().unwrap_or_default().to_le_bytes());
            // The low bits of a long integer are not in its double.
            crc.update(&number.as_u64().unwrap_or_default().to_le_bytes());
        }
        Value::String(text) => crc.update(&[b"\"", text.as_bytes(), b"\0"].concat()),
        Value::Array(items) => {
            items.iter().for_each(|item| digest(item, crc));
            crc.update(b"]");
        }
        Value::Object(fields) => {
            let mut fields: Vec<_> = fields.iter().collect();
            fields.sort_by_key(|&(key, _)| key);
            for (key, item) in fields {
                crc.update(key.as_bytes());
                digest(item, crc);
            }
            crc.update(b"}");
        }
    }
}

fn first_difference(name: &str, ours: &Value, theirs: &Value) -> String {
    let mut fields = ours.as_object().into_iter().flatten();
    match fields.find(|&(key, value)| *value != theirs[key]) {
        Some((key, value)) => first_difference(key, value, &theirs[key]),
        None => format!("its {name} is {ours}, not {theirs}"),
    }
}
