// The backbone's marks. These share the workbench of extension.test.mjs.
import { expect } from "./workbench.mjs";

// In both, 11 is always on and 44 is dead. The second has more literals than one answer of the server holds.
export const files = {
  "marks.cnf": "p cnf 44 2\n11 0\n-11 -44 0\n",
  "many marks.cnf": `p cnf 44 12002\n11 0\n${"2 3 0\n".repeat(12_000)}-11 -44 0\n`,
};

export function scenarios({ code, scenario }) {
  const styled = (style) => async () => `<${await code.reader(`.editor-group-container.active .view-line .${style}`)()}>`.replaceAll("\n", " ");
  const [bold, italic] = [styled("mtkb"), styled("mtki")];

  scenario("the backbone is marked without a scroll, and follows an edit", "marks.cnf", async (keyboard) => {
    await expect(bold, /^<11 -11>$/);
    await expect(italic, /^<-44>$/);
    await code.goTo(3, 8);
    await keyboard.insertText(" 2");
    await expect(italic, /^<>$/);
    await expect(bold, /^<11 -11>$/);
    await code.command("File: Save");
  });

  scenario("the backbone is marked in what a large file has in view", "many marks.cnf", async (keyboard) => {
    await expect(bold, /^<11>$/);
    await keyboard.press("Control+End");
    await expect(italic, /^<-44>$/);
    await expect(bold, /^<-11>$/);
  });
}
