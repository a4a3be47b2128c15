// A server that answers every command with Markdown that links to line 4 of the document.
function answer({ id, method, params }) {
  if (method === "exit") {
    process.exit(0);
  }
  let result = null;
  if (method === "initialize") {
    result = { capabilities: {} };
  } else if (method === "workspace/executeCommand") {
    const link = `[line 4](${params.arguments[0].uri}#L4)`;
    result = { language: "markdown", text: `See ${link}, not \`${link}\`.` };
  }
  if (id !== undefined) {
    const body = JSON.stringify({ jsonrpc: "2.0", id, result });
    process.stdout.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }
}

if (process.argv[2] === "version") {
  console.log("cnfls linking");
} else {
  let unread = "";
  // In Latin-1 a character is a byte, as Content-Length counts.
  process.stdin.setEncoding("latin1").on("data", (data) => {
    unread += data;
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread)); ) {
      const end = header[0].length + Number(header[1]);
      if (unread.length < end) {
        return;
      }
      answer(JSON.parse(unread.slice(header[0].length, end)));
      unread = unread.slice(end);
    }
  });
}
