//! `score`, on the standard suite.

use crate::sandbox::*;
use serde_json::Value;

fn table(name: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(in_crate("../../configs/suites").join(name)).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

#[test]
fn the_score_is_the_geometric_mean_over_the_records_and_declining_costs_top_down() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "no.sh",
        r#"while read -r line; do case $line in
            *'"hello"'*) echo '{"protocol": 1}';; *) echo '{"decline": "not today"}';;
        esac; done"#,
    );
    let parts = ["version 1 of the standard suite", "0/180 <- this run", "on record", "not today"];
    let ran = sandbox.run("score halving 'sh no.sh' --out out").expect(0, &parts);
    assert_eq!(
        ran.out.lines().filter(|line| line.contains(" halving ") && line.contains("/180")).count(),
        1
    );

    let (records, rows) = (table("standard.records.csv"), sandbox.rows("out"));
    assert_eq!(rows.len(), 2 * records.len());
    let (mut logs, mut declined) = ([0.0; 2], 0.0);
    for (game, record) in rows.chunks(2).zip(&records) {
        let (row, number) = (&game[0], |at: usize| record[at].parse::<f64>().unwrap());
        // This is what holds the generated posets to those on record.
        let digests =
            ["poset", "digest", "weights_digest"].map(|key| row[key].as_str().unwrap_or(""));
        assert_eq!(digests, [0, 2, 3].map(|at| &*record[at]));
        let own = ["record_bound", "record_worst"].map(|key| row[key].as_f64().unwrap());
        assert_eq!(own, [number(4), number(6)]);
        logs[0] += (row["worst"].as_f64().unwrap() / number(6)).ln();
        logs[1] += (row["expected"].as_f64().unwrap() / number(10)).ln();
        declined += (row["nodes"].as_f64().unwrap() / number(6)).ln();
    }
    let score: Value = serde_json::from_str(&sandbox.read("out/score.json")).unwrap();
    assert_eq!(score["suite"], "standard");
    for (label, field, log) in
        [("halving", "worst", logs[0]), ("halving", "expected", logs[1]), ("no", "worst", declined)]
    {
        let expected = (log / records.len() as f64).exp();
        assert!((score["scores"][label][field].as_f64().unwrap() / expected - 1.0).abs() < 1e-9);
    }
    assert_eq!(score["scores"]["halving"]["by_k"].as_object().unwrap().len(), 5);
    assert!(score["scores"]["halving"]["by_family"].as_object().unwrap().len() >= 8);
    assert!(sandbox.read("out/report.md").contains("optimum on record"));

    let mut commands = ran.out.lines().filter_map(|line| line.trim().strip_prefix("posetbench "));
    let explain = commands.find(|line| line.contains("halving")).unwrap();
    sandbox.run(explain).expect(0, &["halving on"]);
}

#[test]
fn a_missing_or_different_file_of_the_real_suite_names_the_recipe() {
    let sandbox = Sandbox::new();
    let score =
        || Ran::of(sandbox.command("score halving --suite real").env("POSETBENCH_SUITE_DATA", "."));
    score().expect(2, &["wordnet.csv", "just real-data"]);
    for name in ["wordnet", "hpo", "icd-10-cm"] {
        sandbox.write(&format!("{name}.csv"), "parent,child\na,b\na,c\n");
    }
    sandbox.write("hpo.annotations.csv", "node,weight\nb,2\nc,1\n");
    score().expect(2, &["wordnet differs from the poset on record", "just real-data"]);
    sandbox.run("score halving --suite rael").expect(2, &["did you mean `real`"]);
}

#[test]
fn any_config_is_a_suite_whose_divisors_are_cached_and_a_draw_numbers_it_anew() {
    let posets = "family = 'random-dag'\nnodes = 25\nsamples = 3\n[[posets]]\nfamily = 'tree'\ndegree = 2\nheight = 6";
    let sandbox = Sandbox::with_config(&config("k = [2, 3]", "'exact', 'halving'", posets));
    let score_with_own_cache =
        |line: &str| Ran::of(sandbox.command(line).env("XDG_CACHE_HOME", sandbox.path("cache")));
    // The tree is in the standard suite, so it has records.
    score_with_own_cache("score --suite c.toml --out a")
        .expect(0, &["first solves 6 games", "1 exact"]);
    let score = |out: &str| {
        serde_json::from_str::<serde_json::Value>(&sandbox.read(&format!("{out}/score.json")))
            .unwrap()["scores"]
            .clone()
    };
    assert_eq!(score("a")["exact"]["worst"], 1.0);
    assert_eq!(sandbox.list("a/views").iter().filter(|name| name.ends_with(".svg")).count(), 1);
    let again =
        score_with_own_cache("score descend --sweep order=largest,number --suite c.toml --out b");
    assert!(
        !again
            .expect(0, &["descend(order=largest)", "descend(order=number)"])
            .err
            .contains("first solves")
    );

    score_with_own_cache("score exact --suite c.toml --draw 7 --out d")
        .expect(0, &["in draw 7", "first solves 6 games"]);
    assert_eq!(score("d")["exact"]["worst"], 1.0);
    sandbox.run("run d/config.toml --out e").expect(0, &[]);
    let digests = |out| {
        Vec::from_iter(
            sandbox
                .rows(out)
                .iter()
                .filter(|row| row["strategy"] == "exact")
                .map(|row| row["digest"].clone()),
        )
    };
    assert_eq!(digests("d"), digests("e"));
    assert!(digests("a").iter().zip(digests("d")).all(|(first, drawn)| *first != drawn));
}
