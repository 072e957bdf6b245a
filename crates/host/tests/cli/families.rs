//! The families `all` and `command`.

use crate::sandbox::*;

#[test]
fn the_recursion_misses_the_optimum_on_seven_pointed_posets_of_seven_nodes() {
    let strategies =
        "'exact', { name = 'exact', label = 'recursion', options = { queries = 'remaining' } }";
    let sandbox = Sandbox::with_config(&config(
        "k = 3",
        strategies,
        "family = 'all'\nclass = 'pointed'\nnodes = 7",
    ));
    sandbox.run("run c.toml --out out").expect(0, &["pointed-7 ×318"]);
    sandbox.run("versus out exact recursion").expect(0, &["7 wins, 311 ties and 0 losses"]);
    sandbox.write("c.toml", config("k = 3", "'exact'", "family = 'all'\nnodes = [3, 12]"));
    sandbox.run("run c.toml").expect(2, &["1104891746 with 12 nodes", "at most 10"]);
}

#[test]
fn a_command_with_known_inputs_is_run_once_until_its_script_changes() {
    let family = "family = 'command'\nname = 'fan'\ncommand = ['sh', 'fan.sh', '{n}', '{seed}']\nparams = { n = '2..=3' }\nsamples = 2\ndepends = ['fan.sh']";
    let sandbox = Sandbox::with_config(&config("k = 2", "'exact'", family));
    let script = "echo $2 >> calls; for leaf in $(seq $1); do echo root leaf$leaf; done";
    let calls = |flags: &str| {
        sandbox.run(&format!("run c.toml --out out {flags}")).expect(0, &["fan-n3 ×2"]);
        Vec::from_iter(sandbox.read("calls").lines().map(String::from))
    };
    sandbox.write("fan.sh", script);
    let mut seeds = calls("");
    seeds.sort();
    assert_eq!(
        seeds,
        ["1089119666", "2095520906", "221918158", "674002414"],
        "a seed keeps its poset"
    );
    assert_eq!(sandbox.rows("out")[3]["params"], serde_json::json!({"n": 3, "sample": 2}));
    assert!(sandbox.path("out/views/fan-worst-k2.tex").exists());
    assert_eq!([calls("").len(), calls("--fresh").len()], [4, 8]);
    sandbox.write("fan.sh", format!("{script} # edited"));
    assert_eq!(calls("").len(), 12);
    sandbox.write("c.toml", sandbox.read("c.toml").replace("depends = ['fan.sh']", ""));
    assert_eq!([calls("").len(), calls("").len()], [16, 20]);
}

#[test]
fn a_command_that_fails_is_named_with_its_parameters_and_its_words() {
    for (script, why) in [
        ("echo no such size >&2; exit 3", "no such size"),
        ("sleep 100", "time_limit of 2s"),
        ("tail /dev/zero", "memory_limit"),
        ("true", "printed nothing"),
        ("echo a b; echo b a", "cycle"),
    ] {
        let family = format!(
            "family = 'command'\nname = 'own'\ncommand = ['sh', '-c', '{script}', '{{n}}']\nparams = {{ n = 0.5 }}"
        );
        let sandbox = Sandbox::with_config(&config(
            "k = 2\ntime_limit = '2s'\nmemory_limit = '100MB'",
            "'exact'",
            &family,
        ));
        sandbox.run("run c.toml").expect(2, &["the family own fails at n = 0.5", why]);
    }
}
