import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { render } from "../../src/report/render.ts";
import { visible } from "../../src/report/visible.ts";
import { hostile, shop, subject } from "./subjects.ts";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((n) => join(folder, n)),
  )
  .find(existsSync);

// CI installs the browser, so there a missing one is a failure.
const skipped = !executablePath && !process.env.CI;
if (skipped) {
  process.stderr.write("\nSKIPPED: the HTML report is not tested, as no chromium is on PATH.\n\n");
}

describe.skipIf(skipped)("the HTML report, in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  });
  afterAll(() => browser?.close());

  async function open(run, options = {}) {
    const page = await browser.newPage({ offline: true, ...options });
    const trouble = [];
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("console", (message) => trouble.push(message.text()));
    page.on("request", (request) => trouble.push(request.url()));
    await page.setContent(render(run, { mode: "dry-run", format: "html" }));
    const files = () => page.locator("#files .path:visible").allTextContents();
    return { page, trouble, files };
  }

  test("shows progress, then what needs a person, then each diff", async () => {
    const { page, trouble } = await open(shop);
    expect(await page.textContent("h2")).toContain("Would migrate 1 definition,");
    const rows = async (name) =>
      (await page.getByLabel(name).locator("tbody tr").allInnerTexts()).map((row) =>
        row.split(/\s+/),
      );
    expect(await rows("By folder")).toEqual([
      ["src/cart/", "0", "0", "1"],
      ["src/api/", "1", "0", "0"],
    ]);
    expect(await rows("By transform")).toEqual([
      ["recodec", "0", "0", "1"],
      ["bs-json", "1", "0", "0"],
    ]);
    expect(await page.locator("#listing h2").allTextContents()).toEqual([
      "Needs a person",
      "Files",
    ]);
    expect(await page.textContent("#urgent pre")).toContain("> 1 | // recodec-ignore");

    const added = page.locator(".added", { hasText: "const user = C.int;" });
    expect(await added.isVisible()).toBe(false);
    await page.locator("summary", { hasText: "user.js" }).click();
    expect(await added.isVisible()).toBe(true);
    expect(trouble).toEqual([]);
  });

  test("filters by text, status, transform, rule and folder", async () => {
    const { page, files } = await open(shop);
    await page.getByRole("searchbox").fill("VENDOR");
    expect(await files()).toEqual(["vendor/codec.js"]);
    expect(await page.isVisible("#urgent")).toBe(false);
    expect(await page.textContent("output")).toBe("1 of 3 files");

    await page.getByRole("button", { name: "Clear" }).click();
    expect(await files()).toHaveLength(3);
    await page.selectOption("[name=status]", "manual");
    expect(await files()).toEqual(["src/cart/cart.js"]);
    await page.selectOption("[name=transform]", "bs-json");
    expect(await files()).toEqual([]);

    await page.getByRole("button", { name: "still-throws" }).click();
    await page.getByRole("button", { name: "Open all" }).click();
    expect(await page.locator("li:visible").count()).toBe(1);
    await page.getByRole("button", { name: "src/cart/" }).click();
    expect(await files()).toEqual(["src/cart/cart.js"]);
  });

  test("names and source stay text, even without the page's policy", async () => {
    const { page, trouble, files } = await open(hostile, { bypassCSP: true });
    expect(await page.evaluate("globalThis.attacked")).toBeUndefined();
    expect(await page.locator("script, img, a").count()).toBe(1);
    expect(await files()).toEqual(
      hostile.rewrites
        .map(({ file }) => file)
        .sort()
        .map(visible),
    );
    expect(await page.locator(".added td:last-child").allTextContents()).toContain(
      "new </script><script>globalThis.attacked = 1</script>",
    );
    expect(trouble).toEqual([]);
  });

  test("an empty run says so", async () => {
    const { page, trouble } = await open(subject({}));
    expect(await page.textContent("h2")).toBe("Nothing to migrate in 0 files.");
    expect(trouble).toEqual([]);
  });
});
