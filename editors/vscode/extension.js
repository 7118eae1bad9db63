// Starts `clpzinc lsp`, and starts it again when its settings change.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const FILES = "**/*.{clpzinc,mzn,dzn}";

let client;

async function start(watcher) {
  const settings = vscode.workspace.getConfiguration("clpzinc");
  const command = settings.get("path");
  const args = ["lsp", ...settings.get("includeFolders").flatMap((folder) => ["-I", folder])];
  client = new LanguageClient(
    "clpzinc",
    "ClpZinc",
    { command, args },
    {
      // By name too, since another extension may have claimed MiniZinc's files for its own language.
      documentSelector: [
        { scheme: "file", pattern: FILES },
        { scheme: "file", language: "clpzinc" },
        { scheme: "untitled", language: "clpzinc" },
      ],
      synchronize: { fileEvents: watcher },
    },
  );
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install clpzinc, or set clpzinc.path.`);
  }
}

async function deactivate() {
  if (client?.isRunning()) await client.stop();
}

async function activate(context) {
  const watcher = vscode.workspace.createFileSystemWatcher(FILES);
  const restart = async () => {
    await deactivate();
    await start(watcher);
  };
  context.subscriptions.push(
    watcher,
    vscode.commands.registerCommand("clpzinc.restart", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("clpzinc") && restart()),
  );
  await start(watcher);
}

module.exports = { activate, deactivate };
