//! The Hasse diagram of a small poset, with one hidden ideal and the queries that find it.

use crate::figures::shortened;
use crate::figures::svg::text;
use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

pub const MAX_NODES: usize = 200;
const LEVEL: i32 = 76;
const SHADE: RGBColor = RGBColor(255, 214, 140);
const RING: RGBColor = RGBColor(0, 114, 178);
const INSIDE: RGBColor = RGBColor(213, 94, 0);

/// A node of the diagram. Others refer to it by its index.
pub struct Node<'a> {
    pub label: &'a str,
    /// From 1.
    pub height: u32,
    pub lower_covers: &'a [u32],
    pub upper_covers: &'a [u32],
    pub in_ideal: bool,
}

/// `queries` are in order, each with whether it was positive. `blunder` is the node of the costliest, and what to say of it.
pub fn draw(
    poset: &[Node],
    queries: &[(u32, bool)],
    title: &str,
    blunder: Option<(u32, String)>,
) -> Result<String> {
    let label = |v: u32| shortened(poset[v as usize].label, 14);
    let (nodes, levels) = (0..poset.len() as u32, levels(poset));
    let pitch = 7 * nodes.clone().map(|v| label(v).chars().count()).fold(7, usize::max) + 8;
    let width = (levels.iter().map(Vec::len).max().unwrap_or(0) * pitch + 20).max(660) as i32;
    let height = LEVEL * levels.len() as i32 + if blunder.is_some() { 92 } else { 70 };
    let mut at = vec![(0, 0); poset.len()];
    for (level, nodes) in (0..).zip(&levels) {
        for (slot, &v) in (0..).zip(nodes) {
            at[v as usize] =
                (width * (2 * slot + 1) / (2 * nodes.len() as i32), height - 44 - LEVEL * level);
        }
    }

    let mut svg = String::new();
    {
        let canvas =
            SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
        canvas.fill(&WHITE)?;
        text(&canvas, &shortened(title, 90), (12, 16), 18, HPos::Left)?;
        text(
            &canvas,
            "Shaded nodes and thick edges form the hidden ideal. Squares are queries: their order, and + or −.",
            (12, 38),
            15,
            HPos::Left,
        )?;
        if let Some((v, remark)) = &blunder {
            text(
                &canvas,
                &shortened(&format!("The blue ring marks the costliest. {remark}"), 100),
                (12, 58),
                15,
                HPos::Left,
            )?;
            canvas.draw(&Circle::new(at[*v as usize], 22, RING.stroke_width(3)))?;
        }
        let covers = |u: u32| poset[u as usize].upper_covers.iter().map(move |&v| (u, v));
        for (u, v) in nodes.clone().flat_map(covers) {
            let style = if poset[v as usize].in_ideal {
                INSIDE.stroke_width(3)
            } else {
                RGBColor(165, 165, 165).stroke_width(1)
            };
            let (from, to) = (at[u as usize], at[v as usize]);
            // An edge that skips levels bows out, so that it does not run through a node.
            let bow = if from.1 - to.1 > LEVEL { 26.0 } else { 0.0 };
            let point = |step: i32| {
                let t = f64::from(step) / 12.0;
                (
                    from.0 + (f64::from(to.0 - from.0) * t + 4.0 * bow * t * (1.0 - t)) as i32,
                    from.1 + (f64::from(to.1 - from.1) * t) as i32,
                )
            };
            canvas.draw(&PathElement::new(
                (0..=12).step_by(if bow > 0.0 { 1 } else { 12 }).map(point).collect::<Vec<_>>(),
                style,
            ))?;
        }
        for v in nodes {
            let (x, y) = at[v as usize];
            let fill = if poset[v as usize].in_ideal { SHADE } else { WHITE }.filled();
            let of_node = (1..).zip(queries).filter(|(_, query)| query.0 == v);
            let asked: Vec<_> = of_node
                .map(|(number, query)| format!("{number}{}", if query.1 { '+' } else { '−' }))
                .collect();
            let asked = shortened(&asked.join(" "), 12);
            for style in [fill, BLACK.stroke_width(1)] {
                let half = 6 + 4 * asked.chars().count() as i32;
                if asked.is_empty() {
                    canvas.draw(&Circle::new((x, y), 7, style))?
                } else {
                    canvas.draw(&Rectangle::new([(x - half, y - 12), (x + half, y + 12)], style))?
                }
            }
            text(&canvas, &asked, (x, y), 17, HPos::Center)?;
            let half = 3 * label(v).chars().count() as i32 + 2;
            canvas.draw(&Rectangle::new(
                [(x - half, y + 15), (x + half, y + 29)],
                WHITE.mix(0.8).filled(),
            ))?;
            text(&canvas, &label(v), (x, y + 22), 14, HPos::Center)?;
        }
        canvas.present()?;
    }
    Ok(svg)
}

/// The nodes of each height, ordered by the barycentres of their neighbours to cut crossings.
fn levels(poset: &[Node]) -> Vec<Vec<u32>> {
    let mut levels =
        vec![Vec::new(); poset.iter().map(|node| node.height).max().unwrap_or(0) as usize];
    (0..).zip(poset).for_each(|(v, node)| levels[node.height as usize - 1].push(v));
    let mut place = vec![0.5; poset.len()];
    for sweep in 0..9 {
        let upwards = sweep % 2 == 0;
        for step in 0..levels.len() {
            let level = if upwards { step } else { levels.len() - 1 - step };
            let centre = |v: u32| match if upwards {
                poset[v as usize].lower_covers
            } else {
                poset[v as usize].upper_covers
            } {
                [] => place[v as usize],
                near => near.iter().map(|&u| place[u as usize]).sum::<f64>() / near.len() as f64,
            };
            levels[level].sort_by(|&a, &b| centre(a).total_cmp(&centre(b)));
            for (slot, &v) in levels[level].iter().enumerate() {
                place[v as usize] = (slot as f64 + 0.5) / levels[level].len() as f64;
            }
        }
    }
    levels
}
