//! The firmware's and the simulator's tables, from which the page takes all its explanations.

use detent_core::tables::{ALARMS, CODES, ERRORS, Message, SETTINGS, TRANSITIONS};
use detent_sim::{CORE_VERSION, Cause, MAX_RUN_S, PRESETS, Pins, link, program};
use js_sys::{Array, Object, Reflect};
use wasm_bindgen::prelude::*;

use crate::to_js;

fn object(fields: &[(&str, JsValue)]) -> JsValue {
    let object = Object::new();
    for (name, value) in fields {
        Reflect::set(&object, &(*name).into(), value).expect("a new object takes any field");
    }
    object.into()
}

fn list<T>(rows: &[T], row: impl Fn(&T) -> JsValue) -> JsValue {
    rows.iter().map(row).collect::<Array>().into()
}

fn message(message: &Message) -> JsValue {
    let Message { code, summary, advice } = *message;
    object(&[("code", code.into()), ("summary", summary.into()), ("advice", advice.into())])
}

/// In the shape of `Tables` in `www/src/shim/types.ts`.
#[wasm_bindgen]
pub fn tables() -> JsValue {
    let settings = list(SETTINGS, |setting| {
        object(&[
            ("number", setting.number.into()),
            ("name", setting.name.into()),
            ("unit", setting.unit.into()),
            ("help", setting.help.into()),
            ("min", setting.min.into()),
            ("max", setting.max.into()),
            ("grbl", setting.grbl.into()),
        ])
    });
    let transitions = list(TRANSITIONS, |edge| {
        object(&[
            ("from", edge.from.name().into()),
            ("to", edge.to.name().into()),
            ("cause", edge.cause.into()),
        ])
    });
    object(&[
        ("version", CORE_VERSION.into()),
        ("errors", list(ERRORS, message)),
        ("alarms", list(ALARMS, message)),
        ("settings", settings),
        (
            "codes",
            list(CODES, |code| object(&[("name", code.name.into()), ("help", code.help.into())])),
        ),
        ("transitions", transitions),
        ("presets", to_js(PRESETS)),
        ("causes", list(Cause::ALL, |cause| to_js(&(cause, cause.explain())))),
        ("pins", list(&Pins::NAMES, |&name| name.into())),
        ("maxRunS", (MAX_RUN_S as f64).into()),
        ("maxFileBytes", program::MAX_FILE_BYTES.into()),
        ("safeLinkChars", link::SAFE_CHARS.into()),
    ])
}
