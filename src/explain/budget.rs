//! Each block's parity as a bar: what the repair used, and what is left.

use super::page::{
    BLUE, INK, MARGIN, MEASURE, ORANGE, PALE_ORANGE, PAPER, Page, RULE, Type, counted,
};
use crate::recover::BlockUse;

/// Up to this many blocks get a full line each.
const MAX_LINES: usize = 6;
/// Up to this many are set in three columns, and more in six.
const MAX_ROOMY: usize = 24;
const COLUMN_GAP: u32 = 20;

pub(super) fn draw(page: &mut Page, blocks: &[BlockUse]) {
    page.line(Type::HEADING, "What the repair cost");
    let spare = counted(blocks[0].parity, "spare byte");
    let stock = match blocks.len() {
        1 => format!("Eight squares make a byte, and this code carries {spare} for repairs."),
        count => format!(
            "Eight squares make a byte. The bytes form {count} blocks, each with {spare} for repairs."
        ),
    };
    page.line(Type::BODY, &stock);
    page.line(
        Type::BODY,
        "Rebuilding a hidden byte uses one (blue). A wrong byte uses two (orange): one to find it, one to fix it.",
    );
    page.grow(12);
    if blocks.len() <= MAX_LINES {
        lines(page, blocks);
    } else {
        columns(page, blocks, if blocks.len() <= MAX_ROOMY { 3 } else { 6 });
    }
    footnotes(page, blocks);
}

fn lines(page: &mut Page, blocks: &[BlockUse]) {
    const LABEL: u32 = 88;
    const BAR: u32 = 600;
    for (index, block) in blocks.iter().enumerate() {
        let top = page.grow(34);
        page.write(MARGIN, top, Type::BODY, &format!("Block {}", index + 1));
        bar(page, (MARGIN + LABEL, top + 2), (BAR, 22), block);
        let left = MARGIN + LABEL + BAR + 16;
        page.write(left, top, Type::LABEL, &balance(block));
        let damage = if block.solved {
            format!(
                "{} hidden, {} wrong: {} used",
                block.erasures,
                block.errors,
                used(block)
            )
        } else if !is_short(block) {
            format!("{} hidden, too many wrong", block.erasures)
        } else {
            format!("{} hidden, not rebuilt", block.erasures)
        };
        page.write(
            MARGIN + MEASURE - Type::BODY.width(&damage),
            top,
            Type::BODY,
            &damage,
        );
    }
}

fn columns(page: &mut Page, blocks: &[BlockUse], columns: usize) {
    const NUMBER: u32 = 24;
    const BALANCE: u32 = 66;
    let width = (MEASURE + COLUMN_GAP) / columns as u32;
    let bar_width = width - NUMBER - BALANCE - COLUMN_GAP;
    for (row, blocks) in blocks.chunks(columns).enumerate() {
        let top = page.grow(26);
        for (column, block) in blocks.iter().enumerate() {
            let left = MARGIN + column as u32 * width;
            page.write(
                left,
                top,
                Type::SMALL,
                &(row * columns + column + 1).to_string(),
            );
            bar(page, (left + NUMBER, top + 3), (bar_width, 14), block);
            let style = Type {
                color: INK,
                bold: !block.solved,
                ..Type::SMALL
            };
            page.write(left + NUMBER + bar_width + 6, top, style, &balance(block));
        }
    }
}

fn footnotes(page: &mut Page, blocks: &[BlockUse]) {
    let known: usize = blocks.iter().map(|block| block.known).sum();
    if known > 0 {
        let bytes = counted(known, "more hidden byte");
        let note =
            format!("{bytes} cost nothing, being standard filler or what is known of the text.");
        page.line(Type::BODY, &note);
    }
    if blocks
        .iter()
        .any(|block| block.solved && cost(block) > block.parity)
    {
        page.line(
            Type::BODY,
            "Where the spare bytes ran out, the squares still visible in damaged bytes made up the rest.",
        );
    }
    if blocks.iter().any(is_short) {
        page.line(
            Type::BODY,
            "“Short” is an estimate of how many more bytes must be seen.",
        );
    }
}

fn cost(block: &BlockUse) -> usize {
    block.erasures + 2 * block.errors
}

fn used(block: &BlockUse) -> usize {
    cost(block).min(block.parity)
}

/// Hidden bytes can be counted, but nothing tells how many wrong ones sank a block.
fn is_short(block: &BlockUse) -> bool {
    !block.solved && (block.short_by > 1 || block.erasures >= block.parity)
}

fn balance(block: &BlockUse) -> String {
    if block.solved {
        format!("{} left", block.parity - used(block))
    } else if is_short(block) {
        format!("{} short", block.short_by)
    } else {
        "failed".to_owned()
    }
}

/// A cell for each parity codeword.
fn bar(page: &mut Page, (left, top): (u32, u32), (width, height): (u32, u32), block: &BlockUse) {
    /// Narrower cells run together, since gaps would outweigh them.
    const GAPPED_CELL: u32 = 6;
    let cells = block.parity as u32;
    let edge = |cell: u32| left + cell * width / cells;
    for cell in 0..cells {
        let color = match cell as usize {
            cell if cell < block.erasures => BLUE,
            cell if cell < cost(block) => ORANGE,
            // Whatever was not hidden went on wrong bytes, and was not enough.
            _ if !block.solved => PALE_ORANGE,
            _ => RULE,
        };
        page.fill(edge(cell), top, edge(cell + 1) - edge(cell), height, color);
        if width / cells >= GAPPED_CELL {
            page.fill(edge(cell + 1) - 2, top, 2, height, PAPER);
        }
    }
}
