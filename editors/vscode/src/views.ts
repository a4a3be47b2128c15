import * as path from "node:path";
import * as vscode from "vscode";

/** The server analyses a core like any file, and leaves the other views alone. */
export const schemes = { core: "cnfls-core", preview: "cnfls-preview", result: "cnfls-result" };

export function viewOf(source: vscode.Uri, scheme: string, suffix: string): vscode.Uri {
  const name = path.posix.parse(source.path).name;
  return vscode.Uri.from({ scheme, path: `/${name}.${suffix}`, query: Buffer.from(source.toString()).toString("base64url") });
}

export function sourceOf(view: vscode.Uri): vscode.Uri | undefined {
  return Object.values(schemes).includes(view.scheme) ? vscode.Uri.parse(Buffer.from(view.query, "base64url").toString()) : undefined;
}

/** Holds what commands return as read-only documents, which never ask to be saved. */
export class Views implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    ...Object.values(schemes).map((scheme) => vscode.workspace.registerTextDocumentContentProvider(scheme, this)),
    vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.texts.delete(uri.toString())),
  );

  provideTextDocumentContent(view: vscode.Uri): string | undefined {
    return this.texts.get(view.toString());
  }

  has(view: vscode.Uri): boolean {
    return this.texts.has(view.toString());
  }

  set(view: vscode.Uri, text: string): void {
    this.texts.set(view.toString(), text);
    this.changed.fire(view);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
