import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Code, stepper } from "./code-server";
import { scratch, until } from "./support";

test("VS Code debugs the manual's bedroom", async (context) => {
  const { root, project } = scratch();
  const code = new Code(root, { "editor.inlayHints.enabled": "off", "editor.codeLens": false });
  context.after(() => code.close());
  await code.open(project, "bedroom.gcad", { isTrusted: true });
  const { page, preview } = code;
  const step = stepper(context, code);
  const symbol = (name: string) =>
    page.locator(".debug-variables .monaco-list-row", { hasText: new RegExp(`^\\s*${name} =`) });
  const stopsAt = (line: number) =>
    page
      .locator(".debug-call-stack .stack-frame")
      .first()
      .filter({ hasText: `${line}:` })
      .waitFor();
  const title = (text: string) => preview.getByRole("heading", { name: text }).waitFor();

  await step("a click in the gutter sets a breakpoint", async () => {
    const number = page.locator(".line-numbers").getByText("17", { exact: true });
    // The gutter takes breakpoints once the extension's contribution is known.
    await until("the breakpoint", async () => {
      const box = await number.boundingBox();
      if (box) await page.mouse.click(box.x - 9, box.y + box.height / 2);
      const mark = page.locator(".glyph-margin-widgets .codicon-debug-breakpoint");
      return mark.waitFor({ timeout: 5_000 }).then(
        () => true,
        () => false,
      );
    });
  });

  await step("F5 hits it, with no launch.json", async () => {
    await page.keyboard.press("F5");
    await stopsAt(17);
    assert.ok(!existsSync(join(project, ".vscode/launch.json")));
    await symbol("WARDROBE").filter({ hasText: "<unit WARDROBE>" }).waitFor();
    await preview.locator(".map rect.new").waitFor();
  });

  await step(
    "a step back goes to before the wardrobe, where a symbol reads in English",
    async () => {
      await page.locator(".debug-toolbar").getByLabel("Step Back").click();
      await stopsAt(15);
      await symbol("WARDROBE").waitFor({ state: "detached" });
      await symbol("WALL").filter({ hasText: "where ROOM is BEDROOM" }).waitFor();
    },
  );

  await step("another place is taken for the wardrobe", async () => {
    await code.command("G-CAD: Take Another Option…");
    await page.locator(".quick-input-title", { hasText: "WARDROBE: fits at 4 of 4" }).waitFor();
    await page.locator(".quick-input-list .monaco-list-row").nth(1).click();
    await stopsAt(17);
    await page.locator(".repl", { hasText: "This branch fails" }).waitFor();
  });

  await step("the failure shows the refused rectangle and the cell in its way", async () => {
    await page.keyboard.press("F5");
    await page.locator(".exception-widget", { hasText: "needs 290, has 280" }).waitFor();
    await title("BED does not fit");
    for (const mark of ["refused", "blocker"]) await preview.locator(`rect.${mark}`).waitFor();
    await page.screenshot({ path: ".tools/debugging.png" });
    await preview.locator("li [data-option='1']").click();
    await preview.locator("li [data-option='1'][aria-pressed=true]").waitFor();
  });

  await step("the graph lights the current cell, and a click goes to the source", async () => {
    await preview.getByRole("button", { name: "Graph" }).click();
    await preview.locator(".graph .current[data-line='17']").waitFor();
    await page.screenshot({ path: ".tools/debugging-graph.png" });
    await preview.locator(".graph .cell[data-line='15']").first().click();
    await page.getByText("Ln 15, Col 4").waitFor();
    await preview.getByRole("button", { name: "Plan" }).click();
  });

  await step("after an edit it resumes, and reaches the solution", async () => {
    await page.getByRole("tab", { name: /^bedroom.gcad/ }).click();
    await page.keyboard.press("Control+End");
    await code.word("290").dblclick();
    await page.keyboard.type("190");
    await page.keyboard.press("Control+s");
    await page.locator(".repl", { hasText: "the last that is still valid" }).waitFor();
    await page.keyboard.press("F5");
    await title("A solution");
    await page.keyboard.press("F5");
    await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
    const isAdapter = ({ command }: { command: string }) => /^\S*gcad dap/.test(command);
    await until("the adapter to end", () => !code.processes().some(isAdapter));
  });

  await step("a solution is debugged by its rank", async () => {
    await code.command("G-CAD: Debug a Solution…");
    await page.locator(".quick-input-message", { hasText: "rank of the solution" }).waitFor();
    await page.keyboard.press("Enter");
    await stopsAt(17);
    await page.keyboard.press("Shift+F5");
    await page.locator(".debug-toolbar").waitFor({ state: "hidden" });
  });

  await step("without a session, the graph follows the cursor", async () => {
    await code.word("FURNISH").click();
    await code.command("G-CAD: Preview the Graph");
    await preview.locator(".graph .cell").first().waitFor();
    await page.keyboard.press("Control+g");
    await page.keyboard.type("15\n");
    await title("FURNISH");
    await page.keyboard.press("Control+g");
    await page.keyboard.type("8\n");
    await title("BEDROOM");
  });

  await step("the same panel shows the best plan, and keeps it under an error", async () => {
    await preview.getByRole("button", { name: "Plan" }).click();
    await preview.getByAltText("The best plan").waitFor();
    await page.getByRole("tab", { name: /^bedroom.gcad/ }).click();
    await page.keyboard.press("Control+End");
    await page.keyboard.type("(oops)");
    await page.keyboard.press("Control+s");
    await preview.getByRole("alert").filter({ hasText: "bedroom.gcad:28" }).waitFor();
    await preview.getByAltText("The best plan").waitFor();
  });
});
