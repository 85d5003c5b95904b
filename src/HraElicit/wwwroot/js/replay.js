// Redraws the replayed moment in place when the slider is let go. Without this, its form loads the page.
const slider = document.getElementById("slider");
if (slider) {
  const shown = document.getElementById("step-shown");
  let request;
  slider.step.addEventListener("input", () => { shown.value = slider.step.value; });
  slider.step.addEventListener("change", async () => {
    request?.abort();
    const { signal } = request = new AbortController();
    const address = `${location.pathname}?${new URLSearchParams(new FormData(slider))}`;
    document.getElementById("moment").setAttribute("aria-busy", "true");
    try {
      const page = new DOMParser().parseFromString(await (await fetch(address, { signal })).text(), "text/html");
      const parts = ["controls", "moment"].map((id) => page.getElementById(id));
      if (parts.includes(null)) throw new Error("Another page came back.");
      for (const part of parts) document.getElementById(part.id).replaceWith(part);
      history.replaceState(null, "", address);
    } catch {
      // An old moment must not stand under a new step, so let the browser show what went wrong.
      if (!signal.aborted) location.assign(address);
    }
  });
}
