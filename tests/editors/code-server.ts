// Real VS Code, as code-server on loopback, with the packaged extension and a headless browser.

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { TestContext } from "node:test";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { PATIENCE_MS, until } from "./support";

const ENTRY = resolve(".tools/code-server/node_modules/code-server/out/node/entry.js");

const QUIET_BROWSER = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

const QUIET_EDITOR = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "editor.acceptSuggestionOnEnter": "off",
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  // The terminal's text is then in the page, where a test can read it.
  "terminal.integrated.gpuAcceleration": "off",
  "terminal.integrated.enablePersistentSessions": false,
};

export class Code {
  page!: Page;
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  /** Everything that it writes goes under `root`, which `close` removes. */
  constructor(
    private readonly root: string,
    private readonly settings: object = {},
  ) {}

  async open(folder: string, file: string, options: { isTrusted: boolean }): Promise<void> {
    const address = await this.serve(options.isTrusted ? ["--disable-workspace-trust"] : []);
    const executablePath =
      process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    this.browser = await chromium.launch({ executablePath, args: QUIET_BROWSER });
    this.page = await this.browser.newPage({ viewport: { width: 1500, height: 860 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    await this.page.getByRole("treeitem", { name: file, exact: true }).dblclick();
    await this.page.locator(".view-line").first().waitFor();
  }

  configure(settings: object): void {
    mkdirSync(join(this.root, "data/User"), { recursive: true });
    const text = JSON.stringify({ ...QUIET_EDITOR, ...settings });
    writeFileSync(join(this.root, "data/User/settings.json"), text);
  }

  /** Runs a command from the palette, by its whole title. */
  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${title}`);
    await this.page
      .locator(".quick-input-list .label-name")
      .getByText(title, { exact: true })
      .click();
  }

  /** Clicks a lens that opens a terminal. VS Code drops a click while it renews the lenses, as after a save. */
  async clickLens(title: string): Promise<void> {
    const terminal = this.page.locator(".xterm-rows").filter({ visible: true }).first();
    await until(`a terminal from the lens ${title}`, async () => {
      await this.page.locator(".codelens-decoration a").getByText(title, { exact: true }).click();
      return terminal.waitFor({ timeout: 15_000 }).then(
        () => true,
        () => false,
      );
    });
  }

  /** The first piece of the source that is exactly this word. */
  word(text: string): Locator {
    return this.page.locator(".view-line span span").getByText(text, { exact: true }).first();
  }

  get preview() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** The processes that this editor started, however deep: they all inherit its marker. */
  processes(): { id: number; command: string }[] {
    return readdirSync("/proc")
      .filter((name) => /^\d+$/.test(name))
      .flatMap((id) => {
        try {
          const read = (name: string) => readFileSync(`/proc/${id}/${name}`, "utf8").split("\0");
          const isOurs = read("environ").includes(`GCAD_TEST_EDITOR=${this.root}`);
          return isOurs ? [{ id: Number(id), command: read("cmdline").join(" ") }] : [];
        } catch {
          return []; // It has just ended.
        }
      });
  }

  async close(): Promise<void> {
    await this.browser?.close();
    this.server?.kill();
    await until("the editor's processes to end", () => {
      const left = this.processes();
      for (const { id } of left) {
        try {
          process.kill(id, "SIGKILL");
        } catch {} // It has just ended.
      }
      return left.length === 0;
    });
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  private async serve(flags: string[]): Promise<string> {
    this.configure(this.settings);
    const inRoot = (name: string) => join(this.root, name);
    const env = {
      PATH: process.env.PATH,
      LANG: "C.UTF-8",
      HOME: this.root,
      TMPDIR: this.root,
      // Keeps this PATH, where VS Code would ask a login shell for another.
      VSCODE_CLI: "1",
      EXTENSIONS_GALLERY: "{}",
      GCAD_TEST_EDITOR: this.root,
    };
    const common = [
      ENTRY,
      "--user-data-dir",
      inRoot("data"),
      "--extensions-dir",
      inRoot("extensions"),
    ];
    const vsix = resolve("editors/vscode/gcad.vsix");
    execFileSync(process.execPath, [...common, "--install-extension", vsix], {
      env,
      stdio: "pipe",
    });
    const own =
      "--auth none --bind-addr 127.0.0.1:0 --disable-telemetry --disable-update-check --disable-proxy";
    const server = spawn(process.execPath, [...common, ...own.split(" "), ...flags], { env });
    this.server = server;
    let log = "";
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (chunk) => {
        log += chunk;
      });
    }
    const address = () => log.match(/listening on (http:\/\/127\.0\.0\.1:\d+\/)/)?.[1];
    await until("code-server to listen", () => address() ?? server.exitCode !== null);
    return address() ?? Promise.reject(new Error(log));
  }
}

/** Runs steps that build on each other. The first to fail leaves a screenshot, and ends the rest. */
export function stepper(context: TestContext, code: Code) {
  let hasFailed = false;
  return (name: string, body: () => Promise<void>) =>
    context.test(name, { skip: hasFailed }, () =>
      body().catch(async (error) => {
        hasFailed = true;
        await code.page.screenshot({ path: `.tools/failed ${name}.png` });
        throw error;
      }),
    );
}
