//! The caller's time limit and stop function, which `src/limit.ts` keeps.

use std::cell::OnceCell;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "{ restart(): void; stops(): boolean }")]
    pub type Limit;

    #[wasm_bindgen(method)]
    fn restart(this: &Limit);

    #[wasm_bindgen(method)]
    fn stops(this: &Limit) -> bool;
}

thread_local! {
    /// A scanner's closure must be `Send`, so it cannot hold this itself.
    static LIMIT: OnceCell<Limit> = const { OnceCell::new() };
}

/// Each instance of the module has one for life.
pub fn keep(limit: Limit) {
    LIMIT.with(|kept| drop(kept.set(limit)));
}

pub fn stops() -> bool {
    LIMIT.with(|limit| limit.get().is_some_and(Limit::stops))
}

/// Gives the next page the whole of the time.
pub fn restart() {
    LIMIT.with(|limit| limit.get().map(Limit::restart));
}
