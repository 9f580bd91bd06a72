//! Reads and edits the plugin's saved state, in either format.

use serde_json::{Value, json};

/// CLAP state is its length in eight bytes and then JSON; VST3 state is the JSON alone.
fn split(state: &[u8]) -> (bool, Value) {
    let has_length = state[7] == 0;
    (has_length, serde_json::from_slice(&state[8 * usize::from(has_length)..]).unwrap())
}

pub fn params_of(state: &[u8]) -> Value {
    split(state).1["params"].take()
}

pub fn document_of(state: &[u8]) -> Value {
    serde_json::from_str(split(state).1["fields"]["document"].as_str().unwrap()).unwrap()
}

/// Gives the state with some of its document's fields replaced.
pub fn with_document(state: &[u8], fields: &Value) -> Vec<u8> {
    let mut document = document_of(state);
    document.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    with(state, "fields", &json!({"document": document.to_string()}))
}

/// Gives the state with some of its parameters replaced.
pub fn with_params(state: &[u8], params: &Value) -> Vec<u8> {
    with(state, "params", params)
}

fn with(state: &[u8], part: &str, entries: &Value) -> Vec<u8> {
    let (has_length, mut whole) = split(state);
    whole[part].as_object_mut().unwrap().extend(entries.as_object().unwrap().clone());
    let json = whole.to_string().into_bytes();
    if has_length { with_length(&json) } else { json }
}

/// Puts the JSON of a state into CLAP's form.
pub fn with_length(json: &[u8]) -> Vec<u8> {
    [&(json.len() as u64).to_le_bytes(), json].concat()
}
