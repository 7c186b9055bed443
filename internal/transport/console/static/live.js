// Keeps the overview's traffic current without reloading the page, which would empty the search box.
async function refresh() {
  if (!document.hidden) {
    try {
      const response = await fetch("/traffic", { signal: AbortSignal.timeout(10000) });
      if (response.redirected) return location.reload(); // signed out
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      if (!response.ok) throw new Error(response.statusText);
      document.querySelector("#traffic").replaceWith(page.querySelector("#traffic"));
    } catch {
      document.querySelector("#stale").hidden = false;
    }
  }
  setTimeout(refresh, 5000);
}
setTimeout(refresh, 5000);
