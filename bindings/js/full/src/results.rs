//! The library's results as JavaScript objects.

use qrmend::{BlockUse, Cause, Found, Report, Unread};
use qrmend_reader::object::{Object, array};
use qrmend_reader::symbol::{placed, symbol};
use wasm_bindgen::JsValue;

pub struct Results {
    /// Whether to tell what was repaired and what was not read, which takes longer.
    detailed: bool,
    symbols: Vec<Object>,
    unread: Vec<Object>,
    warnings: Vec<String>,
}

impl Results {
    pub fn new(detailed: bool) -> Self {
        Self {
            detailed,
            symbols: Vec::new(),
            unread: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn add(&mut self, report: &Report, page: usize) {
        for found in report.found() {
            self.add_found(found, page);
        }
        self.add_unread(report, page);
    }

    /// Gives the symbol's object, for more fields to be set.
    pub fn add_found(&mut self, found: &Found, page: usize) -> Object {
        let symbol = symbol(found, page);
        if self.detailed {
            symbol.set("seen", found.grid().to_string());
            symbol.set("blocks", array(found.blocks().iter().map(block)));
        }
        self.symbols.push(symbol.clone());
        symbol
    }

    pub fn add_unread(&mut self, report: &Report, page: usize) {
        if self.detailed {
            let objects = report.unread().iter().map(unread);
            self.unread
                .extend(objects.map(|object| object.with("page", page)));
        }
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    pub fn has_symbols(&self) -> bool {
        !self.symbols.is_empty()
    }

    pub fn into_symbols(self) -> JsValue {
        array(self.symbols)
    }

    pub fn finish(self) -> Object {
        Object::new()
            .with("symbols", array(self.symbols))
            .with("unread", array(self.unread))
            .with("warnings", array(self.warnings))
    }
}

fn unread(unread: &Unread) -> Object {
    let cause = match unread.cause() {
        Cause::NoFormat => "no_format",
        Cause::Malformed => "malformed",
        Cause::Ambiguous => "ambiguous",
        _ => "too_damaged",
    };
    let block_map = unread.block_map().into_iter();
    let block_map = block_map.map(|block| block.map_or(-1, |block| block as i8));
    placed(unread.version(), unread.corners(), unread.is_mirrored())
        .with("cause", cause)
        .with("message", unread.to_string())
        .with("level", unread.level().map(|level| level.to_string()))
        .with("legible", unread.legible())
        .with("seen", unread.grid().to_string())
        .with("blocks", array(unread.blocks().iter().map(block)))
        .with("blockMap", Vec::from_iter(block_map))
}

fn block(block: &BlockUse) -> Object {
    Object::new()
        .with("parity", block.parity())
        .with("errors", block.errors())
        .with("erasures", block.erasures())
        .with("known", block.known())
        .with("solved", block.is_solved())
        .with("shortBy", block.short_by())
}
