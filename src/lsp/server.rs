//! The conversation with the editor, on standard input and output.

use std::error::Error;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Arc;

use crossbeam_channel::{Receiver, select_biased, unbounded};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, DocumentSymbolParams,
    PublishDiagnosticsParams, TextDocumentContentChangeEvent as Change, TextDocumentPositionParams,
    TextDocumentSyncKind, Uri,
};
use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::answers::{completions, definitions, hover, outline};
use super::checks::{Checks, Finished};
use super::companions::program_of;
use super::source::{Source, edit, with_plain_line_ends};
use super::uri::path_of;
use super::workspace::Workspace;
use crate::diagnostics::with_large_stack;

type Fault = Box<dyn Error + Send + Sync>;
type Refusal = (ErrorCode, String);

/// Serves one editor, until it says `exit`.
pub fn serve(include_directories: Vec<PathBuf>) -> Result<(), Fault> {
    let (connection, threads) = Connection::stdio();
    let outcome = with_large_stack(|| {
        let (id, parameters) = connection.initialize_start()?;
        connection.initialize_finish(id, introduction())?;
        let (sender, finished) = unbounded();
        let workspace = Workspace::new(project_folders(&parameters), include_directories);
        Server { connection, workspace, documents: FxHashMap::default(), checks: Checks::new(sender) }.run(&finished)
    });
    // After a fault the reader may be waiting for input that never comes.
    outcome.and_then(|()| Ok(threads.join()?))
}

fn introduction() -> Value {
    json!({
        "serverInfo": { "name": "clpzinc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::Incremental, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "completionProvider": { "triggerCharacters": [".", "\"", "/"] },
            "documentSymbolProvider": true,
        },
    })
}

/// Only these fields are read, so that an editor's odd spelling of another cannot keep the server from starting.
fn project_folders(parameters: &Value) -> Vec<PathBuf> {
    let uris = match parameters["workspaceFolders"].as_array() {
        Some(folders) => folders.iter().map(|folder| &folder["uri"]).collect(),
        None => vec![&parameters["rootUri"]],
    };
    uris.into_iter().filter_map(Value::as_str).map(|uri| path_of(&Uri(uri.to_owned()))).collect()
}

struct Document {
    version: i32,
    /// As the editor has it, but for its line ends.
    text: String,
    source: Arc<Source>,
}

struct Server {
    connection: Connection,
    workspace: Workspace,
    documents: FxHashMap<Uri, Document>,
    checks: Checks,
}

impl Server {
    fn run(mut self, finished: &Receiver<Finished>) -> Result<(), Fault> {
        let mut is_shut_down = false;
        loop {
            select_biased! {
                recv(finished) -> check => {
                    let touched = self.checks.finish(check?);
                    if !is_shut_down {
                        self.publish(touched)?;
                    }
                }
                recv(self.connection.receiver) -> message => match message {
                    Ok(Message::Request(request)) => {
                        let response = self.response(request, &mut is_shut_down);
                        self.connection.sender.send(response.into())?;
                    }
                    Ok(Message::Notification(notification)) if notification.method != "exit" => {
                        // There is no answer in which to refuse a malformed one.
                        let touched = self.take_note(notification).unwrap_or_default();
                        self.publish(touched)?;
                    }
                    Ok(Message::Response(_)) => {}
                    _ if is_shut_down => return Ok(()),
                    _ => return Err("the editor has gone without a `shutdown`, or does not speak the protocol".into()),
                },
            }
            self.checks.start_due(&self.workspace, |uri| self.documents.get(uri).map(|it| it.source.clone()));
        }
    }

    fn response(&self, Request { id, method, params }: Request, is_shut_down: &mut bool) -> Response {
        let outcome = if *is_shut_down {
            Err((ErrorCode::InvalidRequest, "the server is shut down".to_owned()))
        } else {
            *is_shut_down = method == "shutdown";
            catch_unwind(AssertUnwindSafe(|| self.answer(&method, params)))
                .unwrap_or_else(|_| Err((ErrorCode::InternalError, "this is a fault in clpzinc".to_owned())))
        };
        match outcome {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn answer(&self, method: &str, parameters: Value) -> Result<Value, Refusal> {
        Ok(match method {
            "shutdown" => Value::Null,
            "textDocument/hover" => {
                let (files, offset) = self.place(parameters)?;
                json!(hover(&files, offset))
            }
            "textDocument/definition" => {
                let (files, offset) = self.place(parameters)?;
                let unwritable =
                    |error| (ErrorCode::RequestFailed, format!("cannot write a copy of the library: {error}"));
                json!(definitions(&self.workspace, &files, offset).map_err(unwritable)?)
            }
            "textDocument/completion" => {
                let (files, offset) = self.place(parameters)?;
                json!(completions(&self.workspace, &files, offset))
            }
            "textDocument/documentSymbol" => {
                let DocumentSymbolParams { text_document, .. } = read(parameters)?;
                json!(outline(&*self.source(&text_document.uri)?))
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("there is no request `{method}`"))),
        })
    }

    fn source(&self, uri: &Uri) -> Result<Arc<Source>, Refusal> {
        let open = self.documents.get(uri).map(|document| document.source.clone());
        open.or_else(|| self.workspace.source(&path_of(uri)))
            .ok_or_else(|| (ErrorCode::InvalidParams, format!("cannot read `{}`", uri.0)))
    }

    /// The program around a position, and its offset in the first file.
    fn place(&self, parameters: Value) -> Result<(Vec<Arc<Source>>, usize), Refusal> {
        let TextDocumentPositionParams { text_document, position } = read(parameters)?;
        let file = self.source(&text_document.uri)?;
        Ok((program_of(&self.workspace, &file), file.offset(position)))
    }

    /// Gives the files whose diagnostics have changed at once.
    fn take_note(&mut self, Notification { method, params }: Notification) -> Result<Vec<Uri>, Refusal> {
        match method.as_str() {
            "textDocument/didOpen" => {
                let DidOpenTextDocumentParams { text_document: item } = read(params)?;
                self.workspace.forget_listing();
                self.set_text(item.uri, item.version, with_plain_line_ends(&item.text));
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, content_changes } = read(params)?;
                let uri = text_document.text_document_identifier.uri;
                let Some(Document { mut text, .. }) = self.documents.remove(&uri) else { return Ok(Vec::new()) };
                for change in content_changes {
                    match change {
                        Change::TextDocumentContentChangePartial(part) => edit(&mut text, part.range, &part.text),
                        Change::TextDocumentContentChangeWholeDocument(whole) => {
                            text = with_plain_line_ends(&whole.text)
                        }
                    }
                }
                self.set_text(uri, text_document.version, text);
            }
            "textDocument/didClose" => {
                let DidCloseTextDocumentParams { text_document: closed } = read(params)?;
                self.documents.remove(&closed.uri);
                self.workspace.close_buffer(&closed.uri);
                self.checks.outdate(Some(&path_of(&closed.uri)));
                return Ok(self.checks.close(&closed.uri));
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.workspace.forget_listing();
                self.checks.outdate(None);
            }
            _ => {}
        }
        Ok(Vec::new())
    }

    fn set_text(&mut self, uri: Uri, version: i32, text: String) {
        let source = Arc::new(Source::new(path_of(&uri), &text));
        self.workspace.set_buffer(uri.clone(), source.clone());
        self.checks.outdate(Some(&source.path));
        self.checks.open(&uri);
        self.documents.insert(uri, Document { version, text, source });
    }

    fn publish(&self, uris: Vec<Uri>) -> Result<(), Fault> {
        for uri in uris.into_iter().filter(|uri| !self.checks.is_pending(uri)) {
            let version = self.documents.get(&uri).map(|document| document.version);
            let parameters = PublishDiagnosticsParams { diagnostics: self.checks.diagnostics(&uri), uri, version };
            self.connection
                .sender
                .send(Notification::new("textDocument/publishDiagnostics".to_owned(), parameters).into())?;
        }
        Ok(())
    }
}

fn read<T: DeserializeOwned>(parameters: Value) -> Result<T, Refusal> {
    serde_json::from_value(parameters).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}
