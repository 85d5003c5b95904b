// Adds up the gains of the ticked factors as they are ticked. Without it, the form's button does the same.
for (const form of document.querySelectorAll("form[data-reliability]")) {
  form.addEventListener("change", () => {
    const ticked = [...form.querySelectorAll("[data-gain]:checked")];
    const now = Number(form.dataset.reliability);
    const then = Math.min(1, ticked.reduce((sum, box) => sum + Number(box.dataset.gain), now));
    const factors = `${ticked.length} ${ticked.length === 1 ? "factor" : "factors"}`;
    form.querySelector("output").textContent = `With ${factors} fully met, R would be ${then.toFixed(4)} (+${(then - now).toFixed(4)}).`;
  });
}
