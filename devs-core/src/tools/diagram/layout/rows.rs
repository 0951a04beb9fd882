//! Orders each column and spaces it out, so that few wires cross or bend.

use super::PITCH;
use super::sheet::{Item, Pin, Sheet, Turn};
use alloc::{vec, vec::Vec};

const SWEEPS: usize = 7;
/// A sheet with no more items than `SMALL` is laid out from so many starts, and the best is kept.
const STARTS: usize = 16;
const SMALL: usize = 100;

/// For the left and the right of an item: the offset of each pin, and the pin that it is joined to.
type Links = [Vec<(i32, Pin)>; 2];

pub(super) fn place(sheet: &mut Sheet) {
    let mut links = vec![Links::default(); sheet.items.len()];
    for hop in sheet
        .wires
        .iter()
        .flat_map(|wire| &wire.hops)
        .filter(|hop| hop.turn == Turn::None)
    {
        links[hop.to.0][0].push((hop.to.1, hop.from));
        links[hop.from.0][1].push((hop.from.1, hop.to));
    }
    let starts = if sheet.items.len() + sheet.wires.len() <= SMALL {
        STARTS
    } else {
        1
    };
    let declared = sheet.columns.clone();
    let attempt = |start: usize| {
        sheet.columns.clone_from(&declared);
        for (number, column) in sheet.columns.iter_mut().enumerate() {
            if start >> (1 + number % 3) & 1 == 1 {
                column.reverse();
            }
        }
        sweep(sheet, &links, start % 2);
        (flaws(sheet), sheet.items.clone(), sheet.columns.clone())
    };
    if let Some((_, items, columns)) = (0..starts).map(attempt).min_by_key(|attempt| attempt.0) {
        (sheet.items, sheet.columns) = (items, columns);
    }
}

/// The crossings and then the bends of the wires that lead forwards, and then the height.
fn flaws(sheet: &Sheet) -> (usize, usize, i32) {
    let hops = sheet
        .wires
        .iter()
        .flat_map(|wire| &wire.hops)
        .filter(|hop| hop.turn == Turn::None);
    let hops: Vec<_> = hops
        .take(4 * SMALL)
        .map(|hop| (hop.channel, sheet.y(hop.from), sheet.y(hop.to)))
        .collect();
    let crossings = |a: &(usize, i32, i32)| {
        hops.iter()
            .filter(|b| a.0 == b.0 && a.1 < b.1 && a.2 > b.2)
            .count()
    };
    let bends = hops.iter().filter(|hop| hop.1 != hop.2).count();
    (hops.iter().map(crossings).sum(), bends, sheet.bottom())
}

/// Goes back and forth over the columns, starting towards the right if `first` is 0.
fn sweep(sheet: &mut Sheet, links: &[Links], first: usize) {
    let count = sheet.columns.len();
    for column in &sheet.columns {
        space(&mut sheet.items, column.iter().map(|&item| (item, None)));
    }
    for side in (first..SWEEPS).map(|sweep| sweep % 2) {
        for step in 1..count {
            settle(
                sheet,
                links,
                if side == 0 { step } else { count - 1 - step },
                side,
            );
        }
    }
    settle(sheet, links, 0, 1);
    let top = sheet
        .columns
        .iter()
        .flatten()
        .map(|&item| sheet.items[item].y)
        .min()
        .unwrap_or(0);
    for &item in sheet.columns.iter().flatten() {
        sheet.items[item].y -= top;
    }
}

/// Moves a column's items towards their neighbours on one side, or on the other if they have none.
fn settle(sheet: &mut Sheet, links: &[Links], column: usize, side: usize) {
    // The inputs go wherever the first column wants them, so that column looks to the right.
    let side = if column == 1 { 1 } else { side };
    let wish = |&item: &usize| {
        let links = &links[item][if links[item][side].is_empty() {
            1 - side
        } else {
            side
        }];
        let mut tops: Vec<i32> = links
            .iter()
            .map(|&(offset, other)| sheet.y(other) - offset)
            .collect();
        tops.sort_unstable();
        let total: i64 = links
            .iter()
            .map(|&(_, other)| i64::from(sheet.y(other)))
            .sum();
        let rank = total.checked_div(links.len() as i64).unwrap_or(i64::MAX);
        // Of two medians the nearer, or else the columns would chase each other upwards.
        let medians = median(&tops)
            .into_iter()
            .chain(tops.get(tops.len() / 2).copied());
        (
            rank,
            item,
            medians.min_by_key(|top| top.abs_diff(sheet.items[item].y)),
        )
    };
    let mut wishes: Vec<_> = sheet.columns[column].iter().map(wish).collect();
    wishes.sort_by_key(|&(rank, ..)| rank);
    sheet.columns[column] = wishes.iter().map(|&(_, item, _)| item).collect();
    space(
        &mut sheet.items,
        wishes.iter().map(|&(_, item, top)| (item, top)),
    );
}

fn median(sorted: &[i32]) -> Option<i32> {
    sorted.get(sorted.len().saturating_sub(1) / 2).copied()
}

/// Puts items as near to their wishes as their order allows. Those that would collide are pooled,
/// and a pool goes to the median of its wishes, which keeps at least one of its wires straight.
fn space(items: &mut [Item], wishes: impl Iterator<Item = (usize, Option<i32>)>) {
    // Each pool's items, and by how much each wishes to lie below its place in a tight stack.
    let mut pools: Vec<(Vec<usize>, Vec<i32>)> = Vec::new();
    let (mut next, mut after_box) = (0, false);
    for (item, wish) in wishes {
        let height = items[item].height;
        items[item].y = next + if after_box && height > 0 { 10 } else { 0 };
        (next, after_box) = (items[item].y + (height + 9) / 10 * 10 + PITCH, height > 0);
        let mut pool = (
            vec![item],
            Vec::from_iter(wish.map(|wish| wish - items[item].y)),
        );
        while let Some(mut above) = pools.pop_if(|above| median(&above.1) > median(&pool.1)) {
            above.0.append(&mut pool.0);
            above.1.append(&mut pool.1);
            above.1.sort();
            pool = above;
        }
        pools.push(pool);
    }
    let mut shift = pools.iter().find_map(|pool| median(&pool.1)).unwrap_or(0);
    for (members, wishes) in pools {
        shift = median(&wishes).unwrap_or(shift);
        members.iter().for_each(|&item| items[item].y += shift);
    }
}
