// Starts `elapse lsp`, and tells it which folders the user trusts.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;
// Each start or stop waits for the one before.
let latestChange = Promise.resolve();

function serverCommand() {
  const settings = vscode.workspace.getConfiguration("elapse");
  const listed = (/** @type {string} */ name) => settings.get(name, /** @type {string[]} */ ([])).filter(Boolean);
  const folders = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders ?? [] : [];
  const trusted = [...folders.map((folder) => folder.uri.fsPath), ...listed("trustedFolders")];
  return {
    command: settings.get("path", "") || "elapse",
    args: [
      "lsp",
      ...trusted.flatMap((folder) => ["--trust", folder]),
      ...listed("searchPath").flatMap((folder) => ["-I", folder]),
    ],
  };
}

async function stop() {
  const stopping = client;
  client = undefined;
  // A server that has died cannot be stopped, and needn't be.
  await stopping?.dispose().catch(() => undefined);
}

/** @param {vscode.FileSystemWatcher} fileEvents */
async function restart(fileEvents) {
  await stop();
  const server = serverCommand();
  client = new LanguageClient("elapse", "Elapse", server, {
    documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "elapse" })),
    synchronize: { fileEvents },
  });
  await client.start().catch(() => {
    vscode.window.showErrorMessage(`Could not start "${server.command} lsp". Set elapse.path to the elapse command.`);
  });
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.sim");
  const renew = () => (latestChange = latestChange.then(() => restart(watcher)));
  context.subscriptions.push(
    watcher,
    vscode.workspace.onDidGrantWorkspaceTrust(renew),
    vscode.workspace.onDidChangeWorkspaceFolders(renew),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("elapse") && renew()),
  );
  return renew();
}

module.exports = { activate, deactivate: () => latestChange.then(stop) };
