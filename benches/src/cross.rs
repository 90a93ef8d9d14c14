//! The searches on other CPUs, by the programs in `cross/`.

use crate::build_cost::checkout;
use crate::measure::{Row, Table};
use crate::search_rows::MAIN;
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{env, fs};

const MANIFEST: [&str; 2] = ["--manifest-path", "benches/cross/Cargo.toml"];

fn texts() -> Option<PathBuf> {
    Some(PathBuf::from(env::var_os("KLEENE_CORPUS").filter(|path| !path.is_empty())?).join("text"))
}

fn built(file: &str) -> PathBuf {
    checkout().join("target/cross").join(file)
}

/// One of the scripts that run Cargo for another target.
fn cargo(script: &str) -> Command {
    let mut command = Command::new(checkout().join(".ci").join(script));
    command.current_dir(checkout()).env_remove("CARGO_TARGET_DIR").env_remove("RUSTC");
    command
}

fn output(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// QEMU says nothing of time, so these are counts of instructions.
pub fn aarch64() -> Vec<Table> {
    let mut main = texts().map_or(vec![Row::ignored("every row")], count_instructions);
    let others = main.split_off(main.len().min(MAIN.iter().map(|group| group.1.len()).sum()));
    let (unit, engines) = ("instructions a byte", &["Kleene", "`regex`"]);
    [("Search on 64-bit ARM", main), ("Other searches on 64-bit ARM", others)]
        .map(|(title, rows)| Table { title, unit, engines, rows, is_summarised: true })
        .into()
}

fn count_instructions(texts: PathBuf) -> Vec<Row> {
    output(cargo("aarch64").args(["build", "--release", "--bin", "count"]).args(MANIFEST));
    let mut qemu = Command::new("qemu-aarch64")
        .args(["-L", "/usr/aarch64-linux-gnu", "-d", "in_asm,exec,nochain", "-D", "/dev/stderr"])
        .args([built("aarch64-unknown-linux-gnu/release/count"), texts])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("qemu-aarch64 is installed");
    let (counts, mut names) =
        (between_marks(qemu.stderr.take().expect("it is piped")), String::new());
    qemu.stdout.take().expect("it is piped").read_to_string(&mut names).expect("it prints UTF-8");
    assert!(
        qemu.wait().is_ok_and(|status| status.success())
            && counts.len() == 2 * names.lines().count()
    );
    let row = |(line, counts): (&str, &[usize])| {
        let (bytes, name) = line.split_once(' ').expect("a length and a name");
        let bytes: f64 = bytes.parse().expect("a length");
        Row {
            name: name.to_owned(),
            costs: counts.iter().map(|&count| count as f64 / bytes).collect(),
        }
    };
    names.lines().zip(counts.chunks(2)).map(row).collect()
}

/// The trace lists a block's instructions when it is translated, and then has a line for each time
/// that it runs.
fn between_marks(trace: impl Read) -> Vec<usize> {
    let (mut trace, mut line) = (BufReader::with_capacity(1 << 20, trace), String::new());
    let (mut sizes, mut listed, mut counts, mut is_inside) = (HashMap::new(), 0, Vec::new(), false);
    while trace.read_line(&mut line).expect("the trace is text") > 0 {
        if line.starts_with("0x") && !line.contains("size=") {
            listed += 1;
        } else if let Some(bytes) = line.strip_prefix("OBJD-T: ") {
            // So a QEMU with no disassembler lists them.
            listed += bytes.trim().len() / 8;
        } else if line.starts_with("Trace")
            && (listed > 0 || is_inside || line.ends_with(" mark\n"))
        {
            let address =
                line.split('/').nth(1).and_then(|digits| u64::from_str_radix(digits, 16).ok());
            if listed > 0 {
                sizes.insert(address, std::mem::take(&mut listed));
            }
            if line.ends_with(" mark\n") {
                is_inside = !is_inside;
                counts.extend(is_inside.then_some(0));
            } else if let Some(count) = counts.last_mut().filter(|_| is_inside) {
                *count += sizes[&address];
            }
        }
        line.clear();
    }
    counts
}

pub fn wasm() -> Vec<Table> {
    const ENGINES: &[&str] = &["Kleene", "`regex`", "`regex-lite`"];
    let table = |title, unit, rows, is_summarised| Table {
        title,
        unit,
        engines: ENGINES,
        rows,
        is_summarised,
    };
    let (mut tables, mut sizes) = (Vec::new(), Vec::new());
    for (title, simd) in [("WebAssembly with `simd128`", "on"), ("WebAssembly without", "off")] {
        let modules = [None, Some("regex"), Some("regex-lite")].map(|engine| {
            let mut build = cargo("wasm");
            build.args([simd, "build", "--profile", "wasm", "--lib"]).args(MANIFEST);
            output(
                build.env("LIBRARY", "std,panic_abort").envs(engine.map(|name| ("ENGINE", name))),
            );
            let module = built(&format!("{}.wasm", engine.unwrap_or("kleene")));
            let size = fs::copy(built("wasm32-unknown-unknown/wasm/kleene_cross.wasm"), &module);
            (module, size.expect("it was built") as f64)
        });
        sizes.push(Row {
            name: title.to_owned(),
            costs: modules.iter().map(|module| module.1).collect(),
        });
        let Some(texts) = texts() else {
            tables.push(table(title, "ns a byte", vec![Row::ignored("every row")], false));
            continue;
        };
        let mut node = Command::new("node");
        node.args([checkout().join("benches/cross/time.mjs"), texts.join("sherlock.txt")]);
        let row = |(line, pattern): (&str, _)| Row {
            name: format!("`{pattern}`"),
            costs: line.split(' ').map(|cost| cost.parse().expect("a time")).collect(),
        };
        let rows = output(node.args(modules.map(|module| module.0)))
            .lines()
            .zip(MAIN[0].1)
            .map(row)
            .collect();
        tables.push(table(title, "ns a byte", rows, true));
    }
    tables.push(table("A module with those eight searches", "bytes", sizes, false));
    tables
}
