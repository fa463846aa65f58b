//! The keys of the JSON that the command gives, and the types of their values.

use std::mem::discriminant;

use serde_json::{Value, json};

use super::{command_lines, folder_of_inputs};

/// The path of the first key of `released` that `today` lacks, or has with a value of another type.
fn first_loss(released: &Value, today: &Value) -> Option<String> {
    match (released, today) {
        (Value::Object(released), Value::Object(today)) => {
            released.iter().find_map(|(key, value)| {
                let today = today.get(key).unwrap_or(&Value::Null);
                first_loss(value, today).map(|rest| format!(".{key}{rest}"))
            })
        }
        // The items of a list are all alike, and their number may change.
        (Value::Array(released), Value::Array(today)) if !today.is_empty() => (today.iter())
            .find_map(|item| first_loss(&released[0], item))
            .map(|rest| format!("[]{rest}")),
        (Value::Array(_), _) => Some(String::new()),
        _ => (discriminant(released) != discriminant(today)
            || released.is_u64() && !today.is_u64())
        .then(String::new),
    }
}

#[test]
fn a_lost_key_or_a_changed_type_is_noticed_and_a_new_key_is_not() {
    let released = json!({"rows": [{"size": 1}]});
    let loss = |today| first_loss(&released, &today);
    assert_eq!(loss(json!({"rows": [{"size": 7, "new": 0}]})), None);
    assert_eq!(loss(json!({"rows": []})).unwrap(), ".rows");
    for row in [json!({}), json!({"size": "1"}), json!({"size": 1.5})] {
        assert_eq!(loss(json!({"rows": [row]})).unwrap(), ".rows[].size");
    }
}

#[test]
fn every_released_key_is_still_given() {
    let commands = command_lines(include_str!("json.txt"));
    let outputs = Vec::from_iter(include_str!("0.1.0/outputs.jsonl").lines());
    assert_eq!(commands.len(), outputs.len());
    for (command, released) in commands.iter().zip(outputs) {
        let folder = folder_of_inputs();
        let mut text = folder.succeed(command);
        if folder.has("stats.json") {
            text = folder.read("stats.json");
        }
        let [released, today] = [released, &text].map(|text| serde_json::from_str(text).unwrap());
        assert_eq!(first_loss(&released, &today), None, "{command}: {text}");
    }
}
