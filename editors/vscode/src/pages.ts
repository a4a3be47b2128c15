// Shows Markdown beside a formula. VS Code's own preview will not do: it drops links to files.
import * as path from "node:path";
import * as vscode from "vscode";

const goToLine = "cnfls.goToLine";

const head = `<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
  body { font-size: 14px; line-height: 1.6; padding-top: 1em }
  table { border-collapse: collapse; margin: 1em 0 }
  th, td { padding: 4px 10px; text-align: left; border-bottom: 1px solid var(--vscode-panel-border) }
  pre { overflow-x: auto }
  pre code { padding: 0; background: none }
</style>`;

// Escapes and code are matched only to be passed over: they may quote the user's file.
const escapeCodeOrLink = /\\.|(`+)[^]*?(?<!`)\1(?!`)|\[((?:\\.|[^\\[\]])*)\]\(([a-z-]+:[^\s()\\]*)#L(\d+)\)/g;

/** The target of a link that shows a line, in the column where its file is open. */
export function lineLink(uri: string, line: number): string {
  // VS Code decodes a command's arguments twice, which would spoil a URI's own escapes.
  const target = [Buffer.from(uri).toString("base64url"), line];
  return `command:${goToLine}?${encodeURIComponent(JSON.stringify(target))}`;
}

/** Turns each link to a line into a link to our command. */
function linkLines(markdown: string): string {
  return markdown.replace(escapeCodeOrLink, (match: string, _fence?: string, label?: string, uri?: string, line?: string) => {
    if (label === undefined || uri === undefined || /^https?:/.test(uri)) {
      return match;
    }
    return `[${label}](${lineLink(uri, Number(line))})`;
  });
}

/** Shows a line, in the column where its file is open. */
export async function showLine(uri: vscode.Uri, line: number): Promise<void> {
  const holdsFile = ({ input }: vscode.Tab) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString();
  const group = vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(holdsFile));
  await vscode.window.showTextDocument(uri, { viewColumn: group?.viewColumn ?? vscode.ViewColumn.One, selection: new vscode.Range(line - 1, 0, line - 1, 0) });
}

/** The open pages, by their view. */
export class Pages implements vscode.Disposable {
  private readonly panels = new Map<string, vscode.WebviewPanel>();
  private readonly command = vscode.commands.registerCommand(goToLine, (encoded: string, line: number) => showLine(vscode.Uri.parse(Buffer.from(encoded, "base64url").toString()), line));

  has(view: vscode.Uri): boolean {
    return this.panels.has(view.toString());
  }

  /** Brings a page to the front, or opens an empty one in that column. */
  open(view: vscode.Uri, column: vscode.ViewColumn): void {
    const key = view.toString();
    const existing = this.panels.get(key);
    if (existing) {
      existing.reveal();
      return;
    }
    const panel = vscode.window.createWebviewPanel("cnfls.page", path.posix.basename(view.path), column, { enableCommandUris: ["cnfls.trace", goToLine], enableFindWidget: true });
    this.panels.set(key, panel);
    panel.onDidDispose(() => this.panels.delete(key));
  }

  /** Fills a page, if it is open. */
  async set(view: vscode.Uri, markdown: string): Promise<void> {
    const body = await vscode.commands.executeCommand<string>("markdown.api.render", linkLines(markdown));
    const panel = this.panels.get(view.toString());
    if (panel) {
      panel.webview.html = `<!DOCTYPE html><html><head>${head}</head><body>${body}</body></html>`;
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.command, ...this.panels.values()).dispose();
  }
}
