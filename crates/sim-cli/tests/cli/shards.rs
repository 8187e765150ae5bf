//! `--shard` and `sim merge`.

use crate::sim::Sim;

const JOB: &str = "test pcg64 --battery course -n 500 --repeat 20";

fn sharded(job: &str) -> Sim {
    let folder = Sim::new();
    for index in 1..=3 {
        folder.run(&format!("{job} --shard {index}/3 --output {index}.json")).ok();
    }
    folder
}

#[test]
fn merged_shards_print_what_one_machine_prints() {
    let folder = sharded(JOB);
    for format in ["", "--json"] {
        let merged = folder.run(&format!("merge 3.json 1.json 2.json {format}")).ok();
        assert_eq!(merged, folder.run(&format!("{JOB} {format}")).ok());
    }
}

#[test]
fn a_set_that_is_not_the_whole_job_is_refused() {
    let folder = sharded(JOB);
    let whole = folder.read("3.json");
    folder
        .write("cut.json", &whole[..whole.len() / 2])
        .write("empty.json", "")
        .write("text.json", "0.5 0.25");
    folder.write("changed.json", whole.replace("\"suspect\":0", "\"suspect\":1"));
    folder.write("later.json", whole.replace("\"version\":1", "\"version\":2"));
    folder.run(&format!("{JOB} --seed 9 --shard 3/3 --output seed.json")).ok();
    folder.run(&format!("{JOB} --shard 3/4 --output four.json")).ok();
    folder.run("pi -n 1000 --shard 3/3 --output pi.json").ok();
    for (third, cause) in [
        ("", "missing, of 3 shards: 3"),
        ("2.json", "shard 2 of 3 is repeated"),
        ("cut.json", "cut short"),
        ("empty.json", "cut short"),
        ("text.json", "not a shard"),
        ("changed.json", "checksum"),
        ("later.json", "version 2"),
        ("seed.json", "another job"),
        ("four.json", "one of 4 shards"),
        ("pi.json", "another job"),
    ] {
        folder.run(&format!("merge 1.json 2.json {third}")).refused(cause);
    }
    folder.run(&format!("{JOB} --shard 0/3")).refused("from 1 to 3");
    folder.run(&format!("{JOB} --shard 1/3 --seed random")).refused("one seed");
}

#[test]
fn a_shard_survives_reindenting_and_powershell() {
    let folder = sharded(JOB);
    let pretty = format!("{:#}", folder.read("3.json").parse::<serde_json::Value>().unwrap());
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(pretty.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    folder.write("3.json", utf16);
    assert_eq!(folder.run("merge 1.json 2.json 3.json").ok(), folder.run(JOB).ok());
}

#[test]
fn stored_shards_of_version_1_still_merge() {
    let folder = Sim::new();
    folder.write("1.json", r#"{"format":"sim-shard","version":1,"kind":"test","shard":1,"shards":2,"job":{"origin":{"title":"pcg64, seed 1 (the default)","reading":null,"notes":[],"json":{"generator":"pcg64","seed":"1"}},"range":["0","18446744073709551615"],"tests":["ks"],"repeats":4,"size":1000,"first_value":"9441442522235856127"},"part":{"count":2,"suspect":0,"fail":0,"series":[{"test":"ks","ln_tails":[[-0.23750942866883512,-1.5539533278741127],[-0.702909180061783,-0.6834795571353898]],"uniform_within":1e-6,"ln_smallest":-1.5539533278741127,"remark":"The values are spread more evenly than chance allows, as when a generator runs through much of its period."}]},"crc32":2054727119}"#);
    folder.write("2.json", r#"{"format":"sim-shard","version":1,"kind":"test","shard":2,"shards":2,"job":{"origin":{"title":"pcg64, seed 1 (the default)","reading":null,"notes":[],"json":{"generator":"pcg64","seed":"1"}},"range":["0","18446744073709551615"],"tests":["ks"],"repeats":4,"size":1000,"first_value":"9441442522235856127"},"part":{"count":2,"suspect":0,"fail":0,"series":[{"test":"ks","ln_tails":[[-2.2708780811032754,-0.10894638546280722],[-0.2493354732778562,-1.5110347435768887]],"uniform_within":1e-6,"ln_smallest":-2.2708780811032754,"remark":"The values are not uniform, which biases any simulation."}]},"crc32":4064849346}"#);
    let merged = folder.run("merge 1.json 2.json --json").json();
    let fresh = folder.run("test pcg64 --test ks -n 1000 --repeat 4 --json").json();
    let distance = |run: &serde_json::Value| run["results"][0]["statistic"].as_f64().unwrap();
    assert_eq!(merged["runs"], fresh["runs"]);
    assert!((distance(&merged) - distance(&fresh)).abs() < 1e-6);
}
