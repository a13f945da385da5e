// Stands in for VS Code: loads the unpacked extension in an untrusted workspace, and then trusts that.
"use strict";

const assert = require("node:assert");
const fs = require("node:fs");
const { createRequire } = require("node:module");
const path = require("node:path");

const folder = path.resolve(process.argv[2]);
const load = createRequire(path.join(folder, "package.json"));
const manifest = load("./package.json");
const { languages, grammars, configuration } = manifest.contributes;
assert.deepEqual(languages[0].extensions, [".sim"]);
assert.equal(load(languages[0].configuration).comments.lineComment, "''");
assert.equal(load(grammars[0].path).scopeName, grammars[0].scopeName);
// A project's own settings must not choose the program, or what is trusted.
for (const name of ["elapse.path", "elapse.trustedFolders"]) {
  assert.equal(configuration.properties[name].scope, "machine");
}

// The client library derives its classes from the editor's.
const stub = path.join(folder, "node_modules", "vscode.js");
fs.writeFileSync(stub, "module.exports = new Proxy({}, { get: (own, name) => own[name] ?? class {} });");

/** @type {() => Promise<void>} */
let grantTrust = () => assert.fail("the extension does not listen for trust");
const workspace = {
  isTrusted: false,
  workspaceFolders: [{ uri: { fsPath: "/my models" } }],
  getConfiguration: () => ({
    get: (/** @type {string} */ name) =>
      (name === "searchPath" ? ["lib"] : configuration.properties[`elapse.${name}`].default),
  }),
  createFileSystemWatcher() {},
  onDidGrantWorkspaceTrust: (/** @type {() => Promise<void>} */ listener) => (grantTrust = listener),
  onDidChangeWorkspaceFolders() {},
  onDidChangeConfiguration() {},
};
load("vscode").workspace = workspace;

const library = load("vscode-languageclient/node");
assert.equal(typeof library.LanguageClient.prototype.dispose, "function");
library.LanguageClient = class {
  /**
   * @param {string} _id
   * @param {string} _name
   * @param {{command: string, args: string[]}} server
   */
  constructor(_id, _name, { command, args }) {
    this.start = async () => console.log("start", command, ...args);
    this.dispose = async () => console.log("stop");
  }
};

(async () => {
  const extension = load(manifest.main);
  await extension.activate({ subscriptions: [] });
  workspace.isTrusted = true;
  await grantTrust();
  await extension.deactivate();
})();
