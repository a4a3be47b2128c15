// A server that starts properly, and dies of the first document it is given.
if (process.argv[2] === "version") {
  console.log("cnfls crashing");
} else {
  process.stdin.on("data", (data) => {
    const [, id] = /"id":(\d+),"method":"initialize"/.exec(data) ?? [];
    if (id) {
      const answer = JSON.stringify({ jsonrpc: "2.0", id: Number(id), result: { capabilities: { textDocumentSync: 1 } } });
      process.stdout.write(`Content-Length: ${answer.length}\r\n\r\n${answer}`);
    } else if (data.includes("textDocument/didOpen")) {
      process.exit(1);
    }
  });
}
