//! Tables that can be read in several ways: each is read rightly, or stops with advice that works.

use crate::sandbox::*;

fn cases(folder: &str) -> Vec<Vec<String>> {
    let table = std::fs::read_to_string(in_crate("tests/cases").join(folder).join("expected.tsv"));
    table
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

fn with_files(folder: &str, files: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for file in files {
        sandbox
            .write(file, std::fs::read(in_crate("tests/cases").join(folder).join(file)).unwrap());
    }
    sandbox
}

/// The summary and the settings of each reading that an error lists.
fn choices(error: &str) -> Vec<(String, String)> {
    let mut choices: Vec<(String, String)> = Vec::new();
    for line in error.lines().filter(|line| line.starts_with("  ") && !line.contains(" | ")) {
        match line.strip_prefix("     ") {
            Some(example) if example.starts_with("For example") => {}
            Some(setting) => choices.last_mut().unwrap().1 += &format!("{setting}\n"),
            None => choices.push((line.split_once(". ").unwrap().1.into(), String::new())),
        }
    }
    choices
}

#[test]
fn each_table_is_read_or_stops_with_flags_and_keys_that_give_what_they_promise() {
    for case in cases("tables") {
        let [file, flags, right, how, _] = &case[..] else { panic!("{case:?}") };
        let sandbox = with_files("tables", &[file]);
        let counts = |flags: &str| {
            let ran = sandbox.run(&format!("inspect {file} {flags}"));
            let value =
                |topic| ran.out.lines().find_map(|line| line.strip_prefix(&format!("{topic:16}")));
            Some(
                Vec::from_iter(
                    ["nodes", "covers", "degree", "height"].into_iter().map_while(value),
                )
                .join("/"),
            )
            .filter(|_| ran.code == 0)
        };
        assert!(flags == "-" || counts(flags).as_ref() == Some(right), "{file}");
        if let Some(found) = counts("") {
            assert_eq!(&found, right, "{file}");
            continue;
        }
        assert_ne!(how, "read", "{file}");
        let by_flags = choices(&sandbox.run(&format!("inspect {file}")).err);
        assert!(by_flags.is_empty() || counts(&by_flags[0].1).as_ref() == Some(right), "{file}");
        for (summary, flags) in &by_flags {
            sandbox
                .run(&format!("run {file} -k 2 --dry-run {flags}"))
                .expect(0, &[&format!("{file}: {summary}")]);
        }
        let with_keys = |keys: &str| {
            sandbox.write(
                "c.toml",
                config("k = 2", "'halving'", &format!("family = 'file'\npath = '{file}'\n{keys}")),
            );
            sandbox.run("run c.toml --dry-run")
        };
        let by_keys = choices(&with_keys("").err);
        assert_eq!(by_keys.len(), by_flags.len(), "{file}");
        for (summary, keys) in &by_keys {
            with_keys(keys).expect(0, &[&format!("{file}: {summary}")]);
        }
    }
}

#[test]
fn each_table_of_weights_is_read_with_the_flags_that_its_stop_names() {
    let flags =
        ["", "", "--weights-decimal comma", "--weights-column pond", "", "--weights-sum", ""];
    for (case, flags) in cases("weights").iter().zip(flags) {
        let [poset, weights, right, _] = &case[..] else { panic!("{case:?}") };
        let (sandbox, line) =
            (with_files("weights", &[poset, weights]), format!("{poset} -k 3 --weights {weights}"));
        for command in ["run", "search"].into_iter().filter(|_| !flags.is_empty()) {
            sandbox.run(&format!("{command} {line}")).expect(2, &[&format!("`{flags}`")]);
        }
        sandbox
            .run(&format!("run {line} --strategy greedy --out out {flags}"))
            .expect(0, &[&format!("{weights}: the weights of")]);
        sandbox.run("export out/config.toml --out back").expect(0, &[]);
        let name = sandbox.list("back").into_iter().find(|name| name.ends_with(".csv")).unwrap();
        let found = sandbox.read(&format!("back/{name}"));
        let weight = |node: &str| -> u64 {
            found
                .lines()
                .find_map(|line| line.strip_prefix(&format!("\"{node}\",")))
                .unwrap()
                .parse()
                .unwrap()
        };
        let right = Vec::from_iter(right.split(' ').filter_map(|pair| pair.split_once('=')));
        // Weights are stored in their lowest terms.
        let scale =
            |sum: u64| right.iter().map(|pair| pair.1.parse::<u64>().unwrap()).sum::<u64>() / sum;
        let scale = scale(right.iter().map(|pair| weight(pair.0)).sum());
        assert!(
            right.iter().all(|pair| (scale * weight(pair.0)).to_string() == pair.1),
            "{weights}: {found}"
        );
    }
}

#[test]
fn every_command_and_report_says_the_reading() {
    let sandbox = Sandbox::new();
    sandbox.write("staff.csv", "employee,boss\nAvery,\nBo,Avery\nCy,Avery\nDi,Bo\n");
    let line = r#"staff.csv: "boss" is below "employee"; 4 nodes, 1 root (Avery), height 3"#;
    for command in [
        "run staff.csv -k 2 --out out",
        "report out",
        "explain staff.csv -k 2",
        "search staff.csv -k 2 --answer Di=no",
    ] {
        sandbox.run(command).expect(0, &[line]);
    }
    assert!(
        sandbox.read("out/report.md").contains(line)
            && sandbox.read("out/tables.tex").contains(line)
    );
    assert!(sandbox.read("out/report.html").contains("4 nodes, 1 root (Avery), height 3"));
}

#[test]
fn a_row_that_is_taken_for_a_sum_can_be_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("t.csv", "Sector,Company,Staff\nEnergy,Shell,2\nEnergy,Eni,3\nEnergy,Total,5\nFood,Mars,4\nFood,Arla,7\n");
    sandbox.run("inspect t.csv").expect(0, &["nodes 6", "set `--keep-sums`"]);
    assert_eq!(sandbox.run("inspect t.csv --keep-sums").expect(0, &["nodes 7"]).err, "");
}
