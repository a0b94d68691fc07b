import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { findBinary, reportMissing } from "./binary";

/** The one `gcad lsp` process of a window. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("G-CAD");
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, or two quick restarts would leave a process behind. */
  private turns: Promise<void> = Promise.resolve();

  restart(): Promise<void> {
    void this.stop();
    return this.inTurn(() => this.start());
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      const client = this.client;
      this.client = undefined;
      if (client?.isRunning()) await client.dispose();
    });
  }

  /** Asks the server, once it has started. */
  async request<T>(method: string, params: object): Promise<T | null> {
    await this.turns;
    if (!this.client) throw new Error("The language server is not running.");
    return this.client.sendRequest<T | null>(method, params);
  }

  private inTurn(step: () => Promise<void>): Promise<void> {
    // The client tells the user of its own failures.
    this.turns = this.turns.then(step).catch((error) => this.log.appendLine(String(error)));
    return this.turns;
  }

  private async start(): Promise<void> {
    const command = findBinary();
    if (!command) {
      if (vscode.workspace.isTrusted) void reportMissing();
      return;
    }
    this.client = new LanguageClient(
      "gcad",
      "G-CAD",
      { command, args: ["lsp"] },
      {
        // Not the old side of a diff, whose errors would be reported beside those of the file.
        documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "gcad" })),
        initializationOptions: () => vscode.workspace.getConfiguration().get("gcad"),
        synchronize: { configurationSection: "gcad" },
        outputChannel: this.log,
      },
    );
    await this.client.start();
  }
}
