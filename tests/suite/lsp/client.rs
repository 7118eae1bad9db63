//! An editor for tests, which puts the server's answers into short strings.

use std::collections::HashMap;
use std::fs;

use serde_json::{Value, json};

use super::wire::{Wire, uri};
use crate::support::{CLPZINC, Folder};

pub struct Editor {
    pub wire: Wire,
    pub folder: Folder,
    /// It counts requests and versions alike.
    counter: i64,
    texts: HashMap<String, String>,
    /// The last that was published, by URI.
    published: HashMap<String, Value>,
}

impl Editor {
    pub fn with(files: &[(&str, &str)]) -> Editor {
        Editor::with_flags(files, &[])
    }

    /// The project lies one folder down, so that no other test's files are near it.
    pub fn with_flags(files: &[(&str, &str)], flags: &[&str]) -> Editor {
        let folder = Folder::with(&[]);
        files.iter().for_each(|(name, text)| folder.write(&format!("project/{name}"), text));
        let mut command = folder.command(CLPZINC, &["lsp"]);
        let wire =
            Wire::start(command.args(flags).env("XDG_CACHE_HOME", folder.path("cache")), &folder.path("project"));
        Editor { wire, folder, counter: 0, texts: HashMap::new(), published: HashMap::new() }
    }

    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.to_owned() } else { uri(&self.folder.path("project").join(name)) }
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.wire.send(json!({ "method": method, "params": params }));
    }

    fn receive(&mut self) -> Value {
        let message = self.wire.receive();
        if message["method"] == "textDocument/publishDiagnostics" {
            self.published.insert(message["params"]["uri"].as_str().unwrap().to_owned(), message["params"].clone());
        }
        message
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        self.wire.send(json!({ "id": id, "method": method, "params": params }));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == id).unwrap()
    }

    /// Opens a buffer with this text, or replaces the text, and does not wait.
    pub fn put(&mut self, name: &str, text: &str) {
        if self.texts.insert(name.to_owned(), text.to_owned()).is_some() {
            return self.change(name, json!([{ "text": text }]));
        }
        self.counter += 1;
        let item = json!({ "uri": self.uri(name), "languageId": "clpzinc", "version": self.counter, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        self.counter += 1;
        let document = json!({ "uri": self.uri(name), "version": self.counter });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
    }

    pub fn close(&mut self, name: &str) {
        self.texts.remove(name);
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// What the server says of the text that was sent last.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let version = self.counter;
        self.wait(name, |published| published["version"] == version)
    }

    pub fn check(&mut self, name: &str, text: &str) -> Vec<String> {
        self.put(name, text);
        self.diagnostics(name)
    }

    /// For a file whose diagnostics change because another file does.
    pub fn wait_for_count(&mut self, name: &str, count: usize) -> Vec<String> {
        self.wait(name, |published| published["diagnostics"].as_array().unwrap().len() == count)
    }

    /// Each as `severity line:column-column message`, with the first line of the message.
    fn wait(&mut self, name: &str, is_awaited: impl Fn(&Value) -> bool) -> Vec<String> {
        while !self.published.get(&self.uri(name)).is_some_and(&is_awaited) {
            self.receive();
        }
        let brief = |it: &Value| {
            let severity = ["error", "warning", "information", "hint"][it["severity"].as_u64().unwrap() as usize - 1];
            let (start, end) = (&it["range"]["start"], &it["range"]["end"]);
            let message = it["message"].as_str().unwrap().lines().next().unwrap();
            format!("{severity} {}:{}-{} {message}", start["line"], start["character"], end["character"])
        };
        self.last_published(name).as_array().unwrap().iter().map(brief).collect()
    }

    pub fn last_published(&self, name: &str) -> &Value {
        &self.published[&self.uri(name)]["diagnostics"]
    }

    /// Sends the text without its `@`, and asks about that place.
    pub fn ask(&mut self, method: &str, name: &str, marked: &str) -> Value {
        let (before, after) = marked.split_once('@').unwrap();
        self.put(name, &format!("{before}{after}"));
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": column });
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "position": position });
        let response = self.request(&format!("textDocument/{method}"), params);
        assert!(response["error"].is_null(), "{response} at {marked}");
        response["result"].clone()
    }

    /// Without the fence around its code.
    pub fn hover(&mut self, name: &str, marked: &str) -> String {
        let hover = self.ask("hover", name, marked);
        hover["contents"]["value"].as_str().unwrap_or_default().replace("```clpzinc\n", "").replace("\n```", "")
    }

    /// Each as the name of its file, and its line from the place on.
    pub fn definitions(&mut self, name: &str, marked: &str) -> Vec<String> {
        let locations = self.ask("definition", name, marked);
        let brief = |location: &Value| {
            let path = location["uri"].as_str().unwrap().trim_start_matches("file://").replace("%20", " ");
            let buffer = self.texts.iter().find(|(name, _)| self.uri(name) == location["uri"]);
            let text = buffer.map_or_else(|| fs::read_to_string(&path).unwrap(), |(_, text)| text.clone());
            let [line, column] =
                ["line", "character"].map(|it| location["range"]["start"][it].as_u64().unwrap() as usize);
            format!("{}: {}", path.rsplit('/').next().unwrap(), &text.lines().nth(line).unwrap()[column..])
        };
        locations.as_array().unwrap().iter().map(brief).collect()
    }

    /// What each would insert, in the order shown.
    pub fn completions(&mut self, name: &str, marked: &str) -> Vec<String> {
        let mut items = self.ask("completion", name, marked).as_array().unwrap().clone();
        items.sort_by_key(|item| item["sortText"].to_string());
        items.iter().map(|item| item["insertText"].as_str().or(item["label"].as_str()).unwrap().to_owned()).collect()
    }
}

pub const QUEENS: &str = "\
include \"all_different.mzn\";
int: n; % the size of the board
% The column of each row's queen.
array[1..n] of var 1..n: q;
constraint all_different(q);
predicate apart(var int: a, var int: b) = abs(a - b) > 1;
";
