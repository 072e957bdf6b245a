//! `search` on a file. Git histories are tested in `checks/`.

use crate::sandbox::*;

const SOURCE: &str = "b; $(touch owned)";

fn river() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "r.csv",
        format!("lower,upper\nsea,a\nsea,c\na,{SOURCE}\na,d\n{SOURCE},e\nc,f\nc,g\n"),
    );
    sandbox.write("truth.sh", "printf '%s\\n' \"$1\" >> asked; grep -qxF -- \"$1\" ideal");
    sandbox
}

fn typing(sandbox: &Sandbox, flags: &str, keys: &str) -> Ran {
    sandbox.write("keys", keys);
    Ran::of(
        sandbox
            .command(&format!("search r.csv -k 2 {flags}"))
            .stdin(std::fs::File::open(sandbox.path("keys")).unwrap()),
    )
}

#[test]
fn an_oracle_finds_every_ideal_within_the_stated_limits() {
    for ideal in [
        &[][..],
        &["sea"],
        &["sea", "a"],
        &["sea", "a", SOURCE],
        &["sea", "a", SOURCE, "e"],
        &["sea", "c", "g"],
    ] {
        for flags in ["-k 2", "-k 2 --strategy strategy-3-1", "-k 3 --add-root"] {
            let sandbox = river();
            sandbox.write("ideal", ideal.join("\n"));
            let found = format!("Found: {}", ideal.last().unwrap_or(&"the empty ideal"));
            let ran = sandbox
                .run(&format!("search r.csv {flags} --oracle sh truth.sh"))
                .expect(0, &[&found]);
            let promised: usize = ran.out.split(' ').nth(4).unwrap().parse().unwrap();
            let asked = sandbox.read("asked");
            assert!(asked.lines().count() <= promised && asked.lines().all(|node| node != "root"));
            assert!(
                asked.lines().filter(|node| ideal.contains(node)).count()
                    <= flags[3..4].parse().unwrap()
            );
            assert!(!sandbox.path("owned").exists());
        }
    }
}

#[test]
fn an_unexpected_status_stops_the_search_and_no_answer_is_asked_twice() {
    let sandbox = river();
    sandbox.write("ideal", "sea");
    sandbox.write("flaky.sh", "test -e asked && exit 3; exec sh truth.sh \"$1\"");
    sandbox
        .run("search r.csv -k 2 --oracle sh flaky.sh {} extra")
        .expect(1, &["exited with status 3, which is no answer"]);
    sandbox.write("r.search.jsonl", sandbox.read("r.search.jsonl") + "{\"type\":\"ans");
    sandbox.run("search r.csv -k 3 --oracle sh truth.sh").expect(2, &["--restart"]);
    sandbox
        .run("search r.csv -k 2 --oracle sh truth.sh")
        .expect(0, &["Resuming with 1 answer", "Found: sea"]);
    let asked = sandbox.read("asked");
    assert_eq!(
        asked.lines().count(),
        asked.lines().collect::<std::collections::HashSet<_>>().len()
    );
    sandbox.run("search r.csv -k 2 --oracle false").expect(0, &["the empty ideal"]);
    sandbox
        .run("search r.csv -k 2 --log r.csv --oracle false")
        .expect(2, &["not the log of a search"]);
}

#[test]
fn a_person_can_undo_and_come_back() {
    let sandbox = river();
    typing(&sandbox, "", "undo\nYes\nmaybe\nu\nno\n")
        .expect(1, &["nothing to undo", "the input ended"]);
    typing(&sandbox, "", "n\nquit\n").expect(1, &["Resuming with 1 answer"]);
    typing(&sandbox, "", &"n\n".repeat(9))
        .expect(0, &["Resuming with 2 answers", "the empty ideal"]);
}
