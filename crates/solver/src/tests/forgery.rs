//! Real proofs, damaged at random. Whatever the checker still accepts must be true.

use super::*;
use std::collections::BTreeMap;

/// A proof from each method that applies.
fn proofs(poset: &Poset, k: u32, optimum: u32) -> Vec<String> {
    let mut proofs = vec![proof_by_sets(poset, k, Queries::Any, optimum)];
    proofs.extend(poset.is_forest().then(|| proof_by_shapes(poset, k, optimum)));
    proofs.push(
        by("splitting,lagrangian,branch-and-price", poset, k, 50)
            .worst_bound
            .proof
            .as_deref()
            .map(Into::into),
    );
    proofs.push(by("splitting,waste", poset, k, 0).worst_bound.proof.as_deref().map(Into::into));
    proofs.into_iter().flatten().filter(|proof| !proof.is_empty()).collect()
}

fn mutated(proof: &str, stream: &mut Stream) -> String {
    let mut lines: Vec<Vec<String>> =
        proof.lines().map(|line| line.split(' ').map(String::from).collect()).collect();
    for _ in 0..=stream.below(3) {
        // The last lines carry the bound, so they get more than their share.
        let at = if stream.chance(0.4) { lines.len() - 1 } else { stream.below(lines.len()) };
        let word = stream.below(lines[at].len());
        let digits = lines[at][word].trim_start_matches(['s', 't']).to_owned();
        let letter = lines[at][word].replace(&digits, "");
        match (stream.below(7), digits.parse::<u64>()) {
            (0, _) if lines.len() > 1 => drop(lines.remove(at)),
            (1, _) if word > 0 => drop(lines[at].remove(word)),
            (2, _) => {
                let other = stream.below(lines[at].len());
                lines[at].swap(word, other);
            }
            (3, _) => {
                let last = lines[at][lines[at].len() - 1].clone();
                lines[at].push(last);
            }
            (4, Ok(number)) => {
                lines[at][word] = format!("{letter}{}", stream.below(number as usize + 3))
            }
            (5, _) => {
                // Every claim at once, so that the steps still fit each other.
                for line in lines.iter_mut().filter(|line| ["split", "cut"].contains(&&*line[0])) {
                    if let Some(word) = line.get_mut(2 + at % 2) {
                        *word = word.parse::<u32>().map_or(word.clone(), |n| (n + 1).to_string());
                    }
                }
            }
            (_, Ok(number)) => lines[at][word] = format!("{letter}{}", number + 1),
            // The solver writes no such line, but others may.
            _ => lines.push(vec!["copy".into(), "s0".into(), format!("s{}", stream.below(4))]),
        }
    }
    lines.iter().map(|line| line.join(" ") + "\n").collect()
}

#[test]
fn no_mutation_proves_more_than_brute_force_allows() {
    let mut stream = Stream::new(6, "forgery");
    let (mut accepted, mut refused) = (0, 0);
    let mut rules: BTreeMap<String, u32> = BTreeMap::new();
    for poset in posets().filter(|poset| poset.len() > 5) {
        // The same proof on a poset with one cover more or less is a forgery too.
        let mut edges: Vec<_> = poset.covers().collect();
        edges.push((stream.below(3) as u32, 3 + stream.below(poset.len() - 3) as u32));
        edges.swap_remove(stream.below(edges.len()));
        let other = Poset::from_edges(poset.len(), edges).unwrap().poset;
        let ks = [2, 3, UNLIMITED];
        let optima = [&poset, &other].map(|poset| ks.map(|k| BruteForce::solve(poset, k, false).0));
        for proof in ks.iter().zip(optima[0]).flat_map(|(&k, optimum)| proofs(&poset, k, optimum)) {
            for line in proof.lines() {
                *rules.entry(line.split(' ').next().unwrap().into()).or_default() += 1;
            }
            for round in 0..60 {
                let forged = if round < 6 { proof.clone() } else { mutated(&proof, &mut stream) };
                let (which, k) = (round % 2, round % 3);
                match check_proof([&poset, &other][which], ks[k], &forged) {
                    Ok(bound) => {
                        assert!(bound <= optima[which][k], "{poset:?} {other:?} {round}\n{forged}");
                        accepted += 1;
                    }
                    Err(_) => refused += 1,
                }
            }
        }
    }
    assert!(accepted > 5000 && refused > 5000, "{accepted} {refused}");
    assert!(rules.len() >= 10 && rules.values().all(|&lines| lines > 10), "{rules:?}");
}
