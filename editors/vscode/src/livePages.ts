// Shows a page that the server wrote, with its own script and content security policy.
import * as path from "node:path";
import * as vscode from "vscode";
import { showLine } from "./pages";

/** The open pages, by their view. */
export class LivePages implements vscode.Disposable {
  private readonly open = new Map<string, { panel: vscode.WebviewPanel; formula: string; version: number }>();
  private readonly edits = vscode.workspace.onDidChangeTextDocument(({ document }) => {
    this.warnIfChanged(document);
  });

  /** Shows the page in a file, which was made of that version of the formula. */
  async show(view: vscode.Uri, file: vscode.Uri, formula: vscode.TextDocument, version: number, column: vscode.ViewColumn): Promise<void> {
    const html = Buffer.from(await vscode.workspace.fs.readFile(file)).toString();
    const panel = this.open.get(view.toString())?.panel ?? this.create(view, formula, column);
    this.open.set(view.toString(), { panel, formula: formula.uri.toString(), version });
    // VS Code would keep a page that has the same text, with its warning of a change.
    panel.webview.html = `${html}<!-- ${String(version)} -->`;
    panel.reveal();
    this.warnIfChanged(formula);
  }

  private create(view: vscode.Uri, { uri }: vscode.TextDocument, column: vscode.ViewColumn): vscode.WebviewPanel {
    const options = { enableScripts: true, enableForms: false, localResourceRoots: [], retainContextWhenHidden: true };
    const panel = vscode.window.createWebviewPanel("cnfls.livePage", path.posix.basename(view.path), column, options);
    panel.onDidDispose(() => this.open.delete(view.toString()));
    panel.webview.onDidReceiveMessage(async ({ line }: { line?: unknown }) => {
      if (typeof line === "number" && line >= 1) {
        await showLine(uri, line);
      }
    });
    return panel;
  }

  private warnIfChanged(document: vscode.TextDocument): void {
    for (const { panel, formula, version } of this.open.values()) {
      if (formula === document.uri.toString() && version !== document.version) {
        void panel.webview.postMessage("changed");
      }
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.edits, ...[...this.open.values()].map(({ panel }) => panel)).dispose();
  }
}
