// Run by scripts/screenshots, with the docs folder as its argument.
import * as fs from "node:fs";
import * as path from "node:path";
import { expect, Workbench } from "./workbench.mjs";

const docs = process.argv[2];
const viewport = { width: 1280, height: 760 };
const code = new Workbench();
try {
  await code.start({
    files: Object.fromEntries(["talks.cnf", "bike.cnf"].map((name) => [name, fs.readFileSync(path.join(docs, "examples", name), "utf8")])),
    settings: { "breadcrumbs.enabled": false, "workbench.activityBar.location": "hidden", "workbench.panel.defaultLocation": "right", "editor.lightbulb.enabled": "off", "editor.occurrencesHighlight": "off" },
    trusted: true,
    viewport,
    scale: 1.25,
  });
  const { page } = code;
  const take = (name, clip) => page.screenshot({ path: path.join(docs, "images", name), clip, animations: "disabled" });
  await code.open("bike.cnf");
  await expect(code.status, /Satisfiable/);
  await code.command("cnfls: Show the Variables");
  await code.command("cnfls: Assume…");
  await code.pick("child_seat");
  await code.pick("On");
  await expect(code.reader(".part.sidebar"), /5 solutions[^]*18 solutions/);
  await expect(code.reader(".codelens-decoration"), /implies/);
  await page.locator(".part.sidebar .monaco-list-row", { hasText: "motor" }).hover();
  // The pointer may have rested on the tab, whose tooltip would hide the file.
  await page.addStyleTag({ content: ".workbench-hover-container, .workbench-hover { display: none }" });
  const { y: top } = await page.locator(".part.sidebar").boundingBox();
  await take("variables.png", { x: 0, y: top, width: viewport.width, height: viewport.height - top });
  await code.command("View: Close Editor");
  await code.command("View: Show Explorer");

  await code.open("talks.cnf");
  await expect(code.reader(".codelens-decoration"), /minimal core/);
  await expect(code.text, /^1\W*keynote_at_9/m);
  await code.command("View: Toggle Primary Side Bar Visibility");

  await code.goTo(26, 2);
  await code.hover(/Compatibility matrix/);
  const hover = await page.locator(".monaco-editor .monaco-hover:visible").boundingBox();
  await take("hover.png", { x: 0, y: hover.y - 40, width: hover.x + hover.width + 20, height: hover.height + 100 });
  await page.keyboard.press("Escape");

  await code.openLens("Why?");
  await expect(code.webviews, /So there is no solution/);
  await page.mouse.move(0, 0);
  await take("why.png", await page.locator(".part.editor").boundingBox());
  await code.closeSideEditors();

  await code.goTo(11);
  await code.command("cnfls: Show the Compatibility Matrix");
  await expect(code.webviews, /The circled box/);
  await code.command("View: Toggle Maximize Editor Group");
  const canvas = page.frameLocator("iframe.webview").frameLocator("#active-frame").locator("canvas");
  await expect(async () => String((await canvas.boundingBox()).width > 800), /true/);
  await canvas.hover({ position: { x: 545, y: 150 } });
  await take("matrix.png", await page.locator(".part.editor").boundingBox());
  await code.command("View: Toggle Maximize Editor Group");
  await code.closeSideEditors();

  await code.goTo(11);
  await page.keyboard.press("Control+Shift+m");
  await expect(code.reader(".markers-panel"), /Unsatisfiable/);
  const panel = await page.locator(".part.panel").boundingBox();
  await page.mouse.move(panel.x, 300);
  await page.mouse.down();
  await page.mouse.move(520, 300, { steps: 4 });
  await page.mouse.up();
  // The core's clauses are listed twice: under the verdict, and one by one.
  await page.locator(".markers-panel .monaco-list-row", { hasText: "minimal core" }).locator(".monaco-tl-twistie").first().click();
  await page.mouse.move(0, 0);
  await expect(code.reader(".markers-panel"), /Tsukimoto/);
  const { y } = await page.locator(".part.editor").boundingBox();
  await take("core.png", { x: 0, y, width: viewport.width, height: viewport.height - y });
} finally {
  await code.stop();
}
