// A file that has just become ready starts to download, as it would have done had it been small.
document.getElementById("start-download")?.click();

// Progress that is no longer being updated must not look as if it were.
const sayNoAnswer = (isSo) => (document.getElementById("no-answer").hidden = !isSo);
document.addEventListener("htmx:sendError", () => sayNoAnswer(true));
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const { status, responseURL } = detail.xhr;
  sayNoAnswer(status >= 500);
  if (status === 404 || new URL(responseURL).pathname !== location.pathname) {
    detail.shouldSwap = false; // the job is gone, or the user is signed out
    location.reload();
  }
});
