// A person at one of the pages, in a browser profile of their own.

export const PHONE = { viewport: { width: 375, height: 740 }, isMobile: true, hasTouch: true };

/** Opens a page. Uncaught errors, and requests to anywhere else, are added to `faults`. */
export async function visitor(browser, home, faults, path, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  page.on("pageerror", (error) => faults.push(error));
  page.on("request", (request) => request.url().includes(home) || faults.push(request.url()));
  await page.goto(home + path);

  const text = async () => (await page.locator(".cm-line").allTextContents()).join("\n");
  const shows = (id, hasText) =>
    page.locator(`#${id}:not([aria-busy="true"])`, { hasText }).waitFor();
  /** Waits until the panels are those of the editor's text, which the address then holds. */
  async function settled() {
    await page.locator("#results").waitFor();
    await page.waitForFunction(() => {
      const lines = [...document.querySelectorAll(".cm-line")].map((line) => line.textContent);
      return new URLSearchParams(location.hash.slice(1)).get("code") === lines.join("\n") &&
        !document.querySelector('[aria-busy="true"]');
    });
  }
  async function write(code) {
    await page.click("#code");
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(code);
  }
  async function explore(code) {
    await write(code);
    await settled();
  }
  const screenshot = (name, fullPage) =>
    Deno.env.has("SCREENSHOTS") &&
    page.screenshot({ path: `${Deno.env.get("SCREENSHOTS")}/${name}.png`, fullPage });
  return { page, home: page.url().split("#")[0], text, shows, settled, write, explore, screenshot };
}
