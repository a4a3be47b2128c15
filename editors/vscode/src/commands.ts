import * as path from "node:path";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { currentFormula } from "./formula";
import { reasonOf, type Server } from "./server";
import { schemes, viewOf, type Views } from "./views";

interface Manifest {
  contributes: { configuration: { properties: { "cnfls.engines.enabled": { items: { enum: string[]; enumDescriptions: string[] } } } } };
}

const queries = { core: "cnfls.showCore", solution: "cnfls.showSolution", engines: "cnfls.showEngines" };

class Commands {
  /** The version of the source that each preview was made from. */
  private readonly previews = new Map<string, number | undefined>();

  constructor(
    private readonly server: Server,
    private readonly views: Views,
  ) {}

  async edit(command: string, formula: vscode.Uri): Promise<void> {
    requireWritable(formula);
    await this.server.execute(command, formula);
  }

  async preview(formula: vscode.Uri): Promise<void> {
    requireWritable(formula);
    const { text = "", message, version } = await this.server.execute("cnfls.simplify", formula, { keep: "satisfiability", preview: true });
    if (text === (await vscode.workspace.openTextDocument(formula)).getText()) {
      void vscode.window.showInformationMessage("There is nothing to simplify.");
      return;
    }
    const view = viewOf(formula, "preview");
    this.views.set(view, text);
    this.previews.set(view.toString(), version);
    await vscode.commands.executeCommand("vscode.diff", formula, view, `${path.posix.basename(formula.path)} ↔ simplified`, { preview: false });
    const choice = await vscode.window.showInformationMessage(reasonOf(message ?? "Apply this simplification?"), "Apply", "Discard");
    // The question may have outlived its preview.
    if (choice && this.previews.get(view.toString()) === version) {
      await (choice === "Apply" ? this.applyPreview(formula) : this.closePreview(view));
    }
  }

  async applyPreview(formula: vscode.Uri): Promise<void> {
    const view = viewOf(formula, "preview");
    const version = this.previews.get(view.toString());
    if (version === undefined || !this.views.has(view)) {
      throw new Error("there is no preview to apply");
    }
    // With a tab of its own, the edited document outlives the diff and does not ask to be saved.
    await vscode.window.showTextDocument(formula, { preview: false });
    await this.closePreview(view);
    await this.server.execute("cnfls.simplify", formula, { keep: "satisfiability", version });
  }

  private async closePreview(view: vscode.Uri): Promise<void> {
    this.previews.delete(view.toString());
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    await vscode.window.tabGroups.close(tabs.filter(({ input }) => input instanceof vscode.TabInputTextDiff && input.modified.toString() === view.toString()));
  }

  private async load(formula: vscode.Uri, kind: keyof typeof queries): Promise<vscode.Uri> {
    const view = viewOf(formula, kind);
    this.views.set(view, (await this.server.execute(queries[kind], formula)).text ?? "");
    return view;
  }

  async reloadIfOpen(formula: vscode.Uri, kind: keyof typeof queries): Promise<void> {
    if (this.views.has(viewOf(formula, kind))) {
      await this.load(formula, kind);
    }
  }

  async show(formula: vscode.Uri, kind: keyof typeof queries): Promise<void> {
    const view = await this.load(formula, kind);
    await (kind === "engines" ? vscode.commands.executeCommand("markdown.showLockedPreviewToSide", view) : openBeside(formula, view));
  }

  async nextSolution(formula: vscode.Uri): Promise<void> {
    await this.server.execute("cnfls.nextSolution", formula);
    await this.reloadIfOpen(formula, "solution");
  }

  async showMatrix(formula: vscode.Uri): Promise<void> {
    const picture = (await this.server.execute("cnfls.showMatrix", formula)).path;
    if (picture) {
      await openBeside(formula, vscode.Uri.file(picture));
    }
  }

  async runEngine(formula: vscode.Uri, manifest: Manifest): Promise<void> {
    const { items } = manifest.contributes.configuration.properties["cnfls.engines.enabled"];
    const choices = items.enum.map((label, i) => ({ label, description: items.enumDescriptions[i] }));
    const choice = await vscode.window.showQuickPick(choices, { placeHolder: "The engine to run" });
    if (choice) {
      await this.server.execute("cnfls.runEngine", formula, { engine: choice.label });
    }
  }
}

function requireWritable(formula: vscode.Uri): void {
  if (formula.scheme === schemes.core) {
    throw new Error("a core is read-only; use Save As, and change the copy");
  }
}

function openBeside(formula: vscode.Uri, uri: vscode.Uri): Thenable<unknown> {
  const column = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === formula.toString())?.viewColumn;
  return vscode.commands.executeCommand("vscode.open", uri, column === undefined ? vscode.ViewColumn.Active : column + 1);
}

function report(error: unknown): void {
  const code = error instanceof ResponseError ? error.code : undefined;
  if (code === LSPErrorCodes.ContentModified) {
    void vscode.window.showWarningMessage("cnfls: the file has changed since; run the command again");
  } else if (code !== LSPErrorCodes.RequestCancelled) {
    void vscode.window.showWarningMessage(`cnfls: ${reasonOf(error)}`);
  }
}

/** Registers a command on the current formula, or on the one that a code lens names. */
function register(name: string, run: (formula: vscode.Uri) => Promise<unknown>): vscode.Disposable {
  return vscode.commands.registerCommand(name, async (target?: { uri?: unknown }) => {
    const formula = typeof target?.uri === "string" ? vscode.Uri.parse(target.uri) : currentFormula();
    if (formula) {
      await run(formula).catch(report);
    } else {
      report("open a DIMACS file first");
    }
  });
}

export function registerCommands(server: Server, views: Views, extension: vscode.Extension<unknown>): vscode.Disposable {
  const commands = new Commands(server, views);
  return vscode.Disposable.from(
    register("cnfls.simplify", (formula) => commands.edit("cnfls.simplify", formula)),
    register("cnfls.repair", (formula) => commands.edit("cnfls.repair", formula)),
    register("cnfls.previewSimplify", (formula) => commands.preview(formula)),
    register("cnfls.applyPreview", (formula) => commands.applyPreview(formula)),
    register("cnfls.showSolution", (formula) => commands.show(formula, "solution")),
    register("cnfls.showCore", (formula) => commands.show(formula, "core")),
    register("cnfls.showEngines", (formula) => commands.show(formula, "engines")),
    register("cnfls.nextSolution", (formula) => commands.nextSolution(formula)),
    register("cnfls.showMatrix", (formula) => commands.showMatrix(formula)),
    register("cnfls.runEngine", (formula) => commands.runEngine(formula, extension.packageJSON as Manifest)),
    register("cnfls.toggleValueHints", (formula) => server.execute("cnfls.toggleValueHints", formula)),
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      for (const uri of uris) {
        // It fails when the formula was closed, and then its last table stays.
        commands.reloadIfOpen(uri, "engines").catch(() => undefined);
      }
    }),
  );
}
