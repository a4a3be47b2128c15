import * as vscode from "vscode";
import { schemes, sourceOf } from "./views";

/** The documents that the server sees. Old revisions in a diff are left out. */
export const formulas = ["file", "untitled", schemes.core].map((scheme) => ({ language: "dimacs", scheme }));

function formulaOf(document: vscode.TextDocument): vscode.Uri | undefined {
  return vscode.languages.match(formulas, document) > 0 ? document.uri : sourceOf(document.uri);
}

/** The formula that the user is looking at, or looking at a result of. */
export function currentFormula(): vscode.Uri | undefined {
  const active = vscode.window.activeTextEditor?.document;
  if (active && active.uri.scheme !== "output") {
    return formulaOf(active);
  }
  // The focus is on a picture, a table or the log.
  const visible = new Set(vscode.window.visibleTextEditors.flatMap(({ document }) => formulaOf(document)?.toString() ?? []));
  const [only] = visible;
  return only !== undefined && visible.size === 1 ? vscode.Uri.parse(only) : undefined;
}
