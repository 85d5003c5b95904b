// Shows how far an import has come, and refuses a file that is too large before it is sent. The page works without either.
const mostBytes = 20 * 1024 * 1024;

for (const field of document.querySelectorAll("input[type=file]")) {
  field.addEventListener("change", () => {
    field.setCustomValidity(field.files[0]?.size > mostBytes ? "The file is larger than 20 MB. Remove the sheets and columns that are not needed, or split it." : "");
    field.reportValidity();
  });
}

const form = document.querySelector("form[data-progress]");
form?.addEventListener("submit", () => {
  const [bar, status, button] = ["progress", "[role=status]", "button"].map((part) => form.querySelector(part));
  [bar.hidden, status.textContent, button.disabled] = [false, "Importing…", true];
  const timer = setInterval(async () => {
    const { share } = await fetch(form.dataset.progress).then((reply) => reply.json()).catch(() => ({}));
    if (share) bar.value = share;
  }, 300);

  // The back button may bring the page back as it was left.
  addEventListener("pagehide", () => {
    clearInterval(timer);
    [bar.hidden, status.textContent, button.disabled] = [true, "", false];
  });
});
