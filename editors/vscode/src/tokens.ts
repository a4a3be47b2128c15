// The server has no full set of semantic tokens for a large file. VS Code would then ask for no
// ranges either, so it gets the tokens in view in place of all, and new ones after a scroll.
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

/** How many lines beyond an editor are asked about, so that most scrolling needs no request. */
const margin = 100;

/** Returns the lines in view, in order and without overlap. An editor's first line starts a range, so that what is above cannot use up its answer. */
function inView(document: vscode.TextDocument): vscode.Range[] {
  const wanted = vscode.window.visibleTextEditors
    .filter((editor) => editor.document === document)
    .flatMap((editor) => editor.visibleRanges)
    .flatMap(({ start, end }) => [
      { first: start.line - margin, last: start.line },
      { first: start.line, last: end.line + margin },
    ]);
  const ranges: vscode.Range[] = [];
  let done = 0;
  for (const { first, last } of wanted.sort((a, b) => a.first - b.first)) {
    if (last > done) {
      ranges.push(new vscode.Range(Math.max(first, done), 0, last, 0));
      done = last;
    }
  }
  return ranges;
}

function covers(ranges: vscode.Range[], { start, end }: vscode.Range): boolean {
  return ranges.reduce((line, range) => (range.start.line <= line && line < range.end.line ? range.end.line : line), start.line) > end.line;
}

/** Joins the tokens of ranges in order. A token is five numbers, and the first is how many lines it is below the token before. */
function join(parts: number[][]): Uint32Array {
  let line = 0;
  const shifted = parts.flatMap((data) => {
    const moved = data.map((value, i) => (i === 0 ? value - line : value));
    line = moved.reduce((sum, value, i) => (i % 5 === 0 ? sum + value : sum), line);
    return moved;
  });
  return Uint32Array.from(shifted);
}

export class TokensInView {
  private readonly asked = new WeakMap<vscode.TextDocument, vscode.Range[]>();

  async provide(client: lsp.LanguageClient, document: vscode.TextDocument, token: vscode.CancellationToken): Promise<vscode.SemanticTokens> {
    const ranges = inView(document);
    this.asked.set(document, ranges);
    const converter = client.code2ProtocolConverter;
    const textDocument = converter.asTextDocumentIdentifier(document);
    const parts = await Promise.all(ranges.map((range) => client.sendRequest(lsp.SemanticTokensRangeRequest.type, { textDocument, range: converter.asRange(range) }, token)));
    return new vscode.SemanticTokens(join(parts.map((part) => part?.data ?? [])));
  }

  /** Has VS Code ask again whenever an editor shows lines that were not asked about. */
  follow(client: lsp.LanguageClient): vscode.Disposable {
    const check = ({ document, visibleRanges }: vscode.TextEditor) => {
      const ranges = this.asked.get(document);
      if (ranges && !visibleRanges.every((visible) => covers(ranges, visible))) {
        this.asked.delete(document);
        client.getFeature(lsp.SemanticTokensRegistrationType.method).getProvider(document)?.onDidChangeSemanticTokensEmitter.fire();
      }
    };
    return vscode.Disposable.from(
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
        check(textEditor);
      }),
      vscode.window.onDidChangeVisibleTextEditors((editors) => {
        editors.forEach(check);
      }),
    );
  }
}
