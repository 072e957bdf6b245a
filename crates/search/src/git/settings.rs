//! The config of a search's clone, and the one that keeps its test from pushing to the user's repository.

use super::run::{Git, as_path, quoted};
use anyhow::Result;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// Settings that describe the user's own folders, and so are not taken over.
const LOCAL: &str = "core.repositoryformatversion core.bare core.worktree core.filemode core.symlinks \
    core.ignorecase core.precomposeunicode core.hookspath extensions. include. includeif. lfs.storage";
/// These come last, and so hold whatever the user has set.
const FIXED: &str = "[core]\nsparseCheckout = false\nsplitIndex = false\nfsmonitor = false\n\
    untrackedCache = false\nignoreStat = false\ntrustctime = true\ncheckStat = default\n\
    [index]\nsparse = false\n[gc]\nauto = 0\n[maintenance]\nauto = false\n[lfs]\nstorage = lfs\n";
/// Git's receiving end dies of a value that is no boolean, and quotes it, before it writes anything.
pub const REFUSAL: &str =
    "[receive]\ndenyDeletes = posetbench does not let a test push to your repository\n";

/// A key and its value, from an entry of `git config --list -z`.
fn split(entry: &[u8]) -> (String, Vec<u8>) {
    let mut parts = entry.splitn(2, |&byte| byte == b'\n');
    (
        String::from_utf8_lossy(parts.next().unwrap_or_default()).into(),
        parts.next().unwrap_or(b"true").into(),
    )
}

/// As the text of a config.
fn setting(key: &str, value: &[u8]) -> Vec<u8> {
    let (section, name) = key.rsplit_once('.').unwrap_or_default();
    let section = match section.split_once('.') {
        Some((first, rest)) => [first.into(), " ".into(), quoted(rest.as_bytes())].concat(),
        None => section.into(),
    };
    ["[".into(), section, format!("]\n{name} = ").into(), quoted(value), "\n".into()].concat()
}

/// The settings that hold in `source` and not yet in `clone`, such as its filters and remotes, and those that turn its hooks off.
pub fn taken_over(source: &Git, clone: &Git, git_dir: &Path) -> Result<Vec<u8>> {
    let list = ["config", "--list", "-z"];
    let (mut known, mut text) = (clone.entries(&list)?, Vec::new());
    let store = source.path(&["--git-common-dir"])?;
    for entry in source.entries(&list)? {
        if let Some(at) = known.iter().position(|other| *other == entry) {
            known.swap_remove(at);
            continue;
        }
        let (mut key, mut value) = split(&entry);
        if key == "extensions.partialclone" {
            (key, value) =
                (format!("remote.{}.promisor", as_path(&value).display()), "true".into());
        } else if key.starts_with("remote.")
            && key.ends_with("url")
            // A relative path starts at the user's repository.
            && let Ok(real) = source.folder.join(as_path(value.strip_prefix(b"file://").unwrap_or(&value))).canonicalize()
        {
            // What is the repository itself to the user is the clone to the test.
            let is_itself =
                Git::reading(&real).path(&["--git-common-dir"]).is_ok_and(|found| found == store);
            if is_itself || !value.starts_with(b"file://") {
                value = if is_itself { git_dir } else { &real }.as_os_str().as_bytes().into();
            }
        }
        if !LOCAL.split(' ').any(|start| key.starts_with(start)) {
            text.extend(setting(&key, &value));
        }
    }
    // The user's global config holds in the clone too.
    let has_global_hooks = clone
        .entries(&["config", "--show-scope", "-z", "--get-all", "core.hooksPath"])?
        .iter()
        .any(|word| word == b"global" || word == b"system");
    text.extend(if has_global_hooks {
        setting("core.hooksPath", git_dir.join("hooks").as_os_str().as_bytes())
    } else {
        Default::default()
    });
    let hooks = source.configured_hooks().into_iter().chain(clone.configured_hooks());
    text.extend(
        hooks.flat_map(|hook| setting(&format!("{hook}.enabled"), b"false")).chain(FIXED.bytes()),
    );
    Ok(text)
}

/// The system's config for the test, by which each repository in the folders of `users` includes the file `refusal`.
/// A push is then refused by the repository that it reaches, however its address was spelt.
pub fn for_the_test(source: &Git, users: &[PathBuf], refusal: &Path) -> Vec<u8> {
    let listed = source.entries(&["config", "--list", "--show-scope", "-z"]).unwrap_or_default();
    let of_system =
        listed.chunks_exact(2).filter(|pair| pair[0] == b"system").map(|pair| split(&pair[1]));
    let kept = of_system
        .filter(|(key, _)| !key.starts_with("include"))
        .flat_map(|(key, value)| setting(&key, &value));
    let guards = users.iter().flat_map(|folder| {
        let pattern = String::from_iter(
            folder
                .to_string_lossy()
                .chars()
                .flat_map(|c| "*?[\\".contains(c).then_some('\\').into_iter().chain([c])),
        );
        ["", "/"].map(|inside| {
            setting(
                &format!("includeIf.gitdir:{pattern}{inside}.path"),
                refusal.as_os_str().as_bytes(),
            )
        })
    });
    kept.chain(guards.flatten()).collect()
}
