//! Files as people have them: each must read as the clean one does, or be refused with the cause.

mod binary;
mod chains;
mod commands;
mod resolution;
mod text;

use clap::Parser;
use sim_cli::input::{Args, ChainArgs, Reading};
use sim_rng::{ChaCha20, Generator};
use sim_tests::{Resolution, Source};
use std::io::Write;
use tempfile::NamedTempFile;

#[derive(Parser)]
struct Flags<T: clap::Args> {
    #[command(flatten)]
    args: T,
}

fn parsed<T: clap::Args>(flags: &str) -> T {
    Flags::parse_from(["sim"].into_iter().chain(flags.split_whitespace())).args
}

fn args(flags: &str) -> Args {
    parsed(flags)
}

fn chain_args(flags: &str) -> ChainArgs {
    parsed(flags)
}

pub fn file(contents: impl AsRef<[u8]>) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(contents.as_ref()).unwrap();
    file
}

fn words(seed: u64, count: usize) -> Vec<u32> {
    let mut rng = ChaCha20::new(seed);
    (0..count).map(|_| rng.next_value() as u32).collect()
}

fn uniforms(seed: u64, count: usize) -> Vec<f64> {
    let mut rng = ChaCha20::new(seed);
    (0..count).map(|_| rng.uniform()).collect()
}

/// The items, each spelled by `spell` from its index and itself, end to end.
fn joined<T: Copy>(items: &[T], spell: impl Fn(usize, T) -> String) -> String {
    items.iter().enumerate().map(|(index, &item)| spell(index, item)).collect()
}

fn reals(contents: impl AsRef<[u8]>, flags: &str) -> Result<Vec<f64>, String> {
    let file = file(contents);
    let all = args(flags).reals(file.path()).and_then(|mut reals| reals.all(1 << 20));
    all.map_err(|error| error.to_string())
}

/// All that a battery would be given.
#[derive(Debug)]
struct Read {
    values: Vec<u64>,
    resolution: Resolution,
    reading: Reading,
}

fn source(contents: impl AsRef<[u8]>, flags: &str) -> Result<Read, String> {
    let file = file(contents);
    let mut data = args(flags).source(file.path()).map_err(|error| error.to_string())?;
    let (mut values, mut block) = (Vec::new(), [0; 777]);
    while let count @ 1.. = data.read(&mut block).map_err(|error| error.to_string())? {
        values.extend_from_slice(&block[..count]);
    }
    Ok(Read { values, resolution: data.resolution(), reading: data.reading() })
}

impl Read {
    #[track_caller]
    fn says(&self, part: &str) -> &Self {
        let said = format!("{} {}", self.reading.summary, self.reading.notes.join(" "));
        assert!(said.contains(part), "`{part}` is not in: {said}");
        self
    }

    #[track_caller]
    fn holds(&self, values: impl IntoIterator<Item = impl Into<u64>>) -> &Self {
        let values: Vec<u64> = values.into_iter().map(Into::into).collect();
        assert!(self.values == values, "other values, read as: {:?}", self.reading);
        self
    }
}

#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T, String>, cause: &str) {
    match result {
        Err(error) => assert!(error.contains(cause), "`{cause}` is not in: {error}"),
        Ok(read) => panic!("not refused for `{cause}`: {:.300}", format!("{read:?}")),
    }
}

/// Runs every case, and then reports all that went wrong.
#[track_caller]
fn check_all(faults: impl Iterator<Item = String>) {
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub fn npy(kind: &str, shape: &str, is_by_column: bool, data: &[u8]) -> Vec<u8> {
    let order = if is_by_column { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}\n");
    [b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data]
        .concat()
}

/// A workbook of sheets, each given by its name and its rows with commas between the cells.
pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    };
    let schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{schema}/{kind}" Target="{target}"/>"#)
    };
    let names = joined(sheets, |i, (name, _)| {
        format!(r#"<sheet name="{name}" sheetId="{i}" r:id="r{i}"/>"#)
    });
    let links = joined(sheets, |i, _| link(i, "worksheet", &format!("worksheets/{i}.xml")));
    add(
        "_rels/.rels",
        format!("<Relationships>{}</Relationships>", link(0, "officeDocument", "xl/workbook.xml")),
    );
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{schema}"><sheets>{names}</sheets></workbook>"#),
    );
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    for (index, (_, text)) in sheets.iter().enumerate() {
        let rows = joined(&text.lines().collect::<Vec<_>>(), |row, line| {
            let cells = joined(&line.split(',').collect::<Vec<_>>(), |column, cell| {
                let place = format!("{}{}", char::from(b'A' + column as u8), row + 1);
                match cell.parse::<f64>() {
                    _ if cell.is_empty() => String::new(),
                    Ok(_) => format!(r#"<c r="{place}"><v>{cell}</v></c>"#),
                    Err(_) => format!(r#"<c r="{place}" t="inlineStr"><is><t>{cell}</t></is></c>"#),
                }
            });
            format!(r#"<row r="{}">{cells}</row>"#, row + 1)
        });
        add(
            &format!("xl/worksheets/{index}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    archive.finish().unwrap().into_inner()
}
