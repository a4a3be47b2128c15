// Links that the server's text cannot make by itself.
import * as vscode from "vscode";
import { lineLink } from "./pages";
import { schemes, sourceOf } from "./views";

// A paragraph that is one link to Why or to the matrix, and nothing else. Text from the file never starts a paragraph.
const commandLink = /(?:^|\n\n)(\[[\w ]+\]\(command:cnfls\.(?:why|showMatrix)\?[\w%.~-]+\))(?=\n\n|$)/;

/** Trusts a hover's links to those commands. The rest may quote the file, so it stays untrusted. */
export function trustCommandLinks(hover: vscode.Hover): vscode.Hover {
  const trusted = { enabledCommands: ["cnfls.why", "cnfls.showMatrix"] };
  const contents = hover.contents.flatMap((part) => {
    const pieces = part instanceof vscode.MarkdownString ? part.value.split(commandLink) : [];
    if (pieces.length < 3) {
      return [part];
    }
    return pieces.map((piece, k) => Object.assign(new vscode.MarkdownString(piece), { isTrusted: k % 2 === 1 && trusted }));
  });
  return new vscode.Hover(contents, hover.range);
}

// The numbers of the file's lines, in the comments that the server writes into a core.
const lineInCore = /(?<=^c - .* |(?:^| )0 c )line (\d+)$|(?<=^c From lines:[ \d]*)\b(\d+)/gm;

/** Links the clauses of an opened core to their lines in the file. */
export function linkCores(): vscode.Disposable {
  return vscode.languages.registerDocumentLinkProvider(
    { scheme: schemes.core },
    {
      provideDocumentLinks: (core) =>
        [...core.getText().matchAll(lineInCore)].map(({ index, 0: label, 1: line, 2: listed }) => {
          const range = new vscode.Range(core.positionAt(index), core.positionAt(index + label.length));
          const link = new vscode.DocumentLink(range, vscode.Uri.parse(lineLink(sourceOf(core.uri)?.toString() ?? "", Number(line ?? listed))));
          link.tooltip = "Go to this line of the file";
          return link;
        }),
    },
  );
}
