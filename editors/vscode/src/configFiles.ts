import * as vscode from "vscode";

const blankOrComment = /^\s*([#;%]|$)/;
// A key has two characters or more, since "c = 3" is a DIMACS comment.
const setting = /^\s*(\[\s*[A-Za-z][^\]]*\]|[!.]include|[A-Za-z][\w.]+\s*=)/;

function isConfiguration(document: vscode.TextDocument): boolean {
  for (let i = 0; i < Math.min(document.lineCount, 200); i++) {
    const { text } = document.lineAt(i);
    if (!blankOrComment.test(text)) {
      return setting.test(text);
    }
  }
  return false;
}

/**
 * Gives a MySQL or OpenSSL file the INI mode. package.json does that for the
 * well-known names, but any other .cnf can only be told by its content.
 */
export function releaseConfigFiles(): vscode.Disposable {
  // A change of mode opens the document anew, and the user's own choice must stand.
  const seen = new WeakSet<vscode.TextDocument>();
  const release = (document: vscode.TextDocument) => {
    if (!seen.has(document) && document.languageId === "dimacs" && /\.cnf$/i.test(document.uri.path) && isConfiguration(document)) {
      void vscode.languages.setTextDocumentLanguage(document, "ini");
    }
    seen.add(document);
  };
  vscode.workspace.textDocuments.forEach(release);
  return vscode.workspace.onDidOpenTextDocument(release);
}
