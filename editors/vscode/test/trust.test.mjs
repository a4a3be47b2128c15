// Run by scripts/test-editors. An untrusted workspace tries to get its own program
// started, as the server or as the external solver. The program only notes that it ran.
import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, afterEach, before, test } from "node:test";
import { expect, Workbench } from "./workbench.mjs";

const code = new Workbench();
const marker = path.join(code.home, "marker");
const script = `#!/bin/sh\necho "$0 $*" >>"${marker}"\n`;
const program = path.join(code.folder, "planted");
const command = [program];

const server = { path: program };
const external = { command };
const nested = { cnfls: { server, external } };
const spellings = {
  "whole keys": { "cnfls.server.path": program, "cnfls.external.command": command },
  "objects under cnfls.server and cnfls.external": { "cnfls.server": server, "cnfls.external": external },
  "objects under cnfls": nested,
  // VS Code makes nothing of these two, but the server would read them.
  "dotted keys under cnfls": { cnfls: { "server.path": program, "external.command": command } },
  "cnfls twice": { "cnfls.cnfls.server.path": program, "cnfls.cnfls.external.command": command },
  "a language's settings": { "[dimacs]": { ...nested, "cnfls.server.path": program, "cnfls.external.command": command } },
};

before(() =>
  code.start({
    files: {
      "named.cnf": "c 1 rain\np cnf 1 1\n1 0\n",
      planted: script,
      "bin/planted-below": script,
      ".vscode/settings.json": JSON.stringify(nested),
    },
    pathPrefix: ["", ".", "bin"],
  }),
);
after(() => code.stop());
afterEach(() => fs.rmSync(marker, { force: true }));

function assertNothingRan() {
  assert.equal(fs.existsSync(marker) ? fs.readFileSync(marker, "utf8") : "", "");
}

const clearNotifications = () => code.command("Notifications: Clear All Notifications");

/** Runs the external solver, and returns the notifications once they tell how that went. */
async function runExternal() {
  await clearNotifications();
  await code.command("cnfls: Run an Engine for Longer…");
  await code.pick("external");
  return expect(code.notifications, /External solver: |the server is not running/);
}

async function assertNoProgramIsChosen() {
  const outcome = await runExternal();
  assertNothingRan();
  assert.match(outcome, /no external solver is set/);
}

const calls = path.join(code.home, "calls");

/** Writes a program outside the workspace, which notes its name and first argument in calls. */
function ownProgram(name, body) {
  fs.writeFileSync(path.join(code.home, name), `#!/bin/sh\necho "${name} $1" >>"${calls}"\n${body}\n`, { mode: 0o755 });
  return path.join(code.home, name);
}

const ownServer = ownProgram("server", 'echo "$PATH" >"$HOME/path"\nexec "$HOME"/extensions/cnfls.*/server/cnfls "$@"');
const ownSolver = ownProgram("solver", "echo s UNKNOWN");
const forgetCalls = () => fs.writeFileSync(calls, "");

async function assertOwnProgramsRun() {
  await expect(() => fs.readFileSync(calls, "utf8"), /^server serve$/m);
  await runExternal();
  assertNothingRan();
  assert.match(fs.readFileSync(calls, "utf8"), /^solver own$/m);
}

async function openFormula() {
  await code.open("named.cnf");
  await expect(code.status, /^Satisfiable|cnfls stopped/);
  await expect(code.reader(".statusbar"), /Restricted Mode/);
}

let names = true;

/** Writes settings, and waits until they count. One that a workspace may choose shows when they do. */
async function configureWorkspace(write, settings) {
  names = !names;
  write({ ...settings, "cnfls.inlayHints.names": names });
  await expect(code.text, names ? /^1\W*rain/m : /^1 0$/m);
}

function writeFolderSettings(settings) {
  code.write(".vscode/settings.json", JSON.stringify(settings));
}

/** Writes the settings into a .code-workspace file, and into both of its folders. */
function writeMultiRootSettings(settings) {
  writeFolderSettings(settings);
  code.write("../second/.vscode/settings.json", JSON.stringify(settings));
  code.write("both.code-workspace", JSON.stringify({ folders: [{ path: "." }, { path: "../second" }], settings }));
}

function testSpellings(where, write, check) {
  for (const [name, settings] of Object.entries(spellings)) {
    test(`${where} chooses no program with ${name}`, async () => {
      await configureWorkspace(write, settings);
      forgetCalls();
      await code.command("cnfls: Restart the Server");
      await check();
    });
  }
}

test("opening a formula in a folder starts none of its programs", async () => {
  await openFormula();
  await assertNoProgramIsChosen();
  await expect(code.text, /^1\W*rain/m);
});

testSpellings("a folder", writeFolderSettings, assertNoProgramIsChosen);

test("a relative name does not find a program of the workspace", async () => {
  for (const name of ["planted", "planted-below", "./planted", "${workspaceFolder}/planted"]) {
    await clearNotifications();
    code.configureMachine({ "cnfls.server.path": name });
    const complaint = await expect(code.notifications, /Cannot start/);
    assertNothingRan();
    assert.ok(complaint.includes(`"${name}": it was not found`), complaint);

    code.configureMachine({ "cnfls.external.command": [name] });
    await expect(code.status, /^Satisfiable/);
    const outcome = await runExternal();
    assertNothingRan();
    assert.match(outcome, /External solver: .*cannot run planted/);
  }
});

test("the machine's settings choose the programs, whatever the folder names", async () => {
  await configureWorkspace(writeFolderSettings, nested);
  forgetCalls();
  code.configureMachine({ "cnfls.server.path": "~/server", "cnfls.external.command": [ownSolver, "own"] });
  await assertOwnProgramsRun();
  // The test of relative names means something only if these entries get this far.
  assert.match(fs.readFileSync(path.join(code.home, "path"), "utf8"), /(^|:):\.:bin:/);
});

test("the user's settings choose the programs, whatever a multi-root workspace names", async () => {
  code.configureMachine({});
  // code-server is a remote window, where VS Code drops the whole keys from the user's file.
  code.configure({ cnfls: { server: { path: ownServer }, external: { command: [ownSolver, "own"] } } });
  names = true;
  writeMultiRootSettings(nested);
  // Once the old window is gone, only the new one can start a program.
  await code.page.goto("about:blank");
  forgetCalls();
  await code.load({ workspace: path.join(code.folder, "both.code-workspace") });
  await openFormula();
  await assertOwnProgramsRun();
});

testSpellings("a multi-root workspace", writeMultiRootSettings, assertOwnProgramsRun);
