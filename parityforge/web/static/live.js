// Keeps the parts of a page that have the class "live" up to date, and says when it cannot.
// The first, #live, has their state, their source, and the seconds between two looks at it.
"use strict";

let lastHeard = new Date();

function showContact(isHeard) {
  if (isHeard) lastHeard = new Date();
  document.body.classList.toggle("stale", !isHeard);
  const notice = document.getElementById("away");
  if (notice.hidden !== isHeard) {
    notice.textContent = "The service does not answer, so this page shows how things stood at "
      + `${lastHeard.toLocaleTimeString()}. ${notice.dataset.meanwhile} This page keeps trying.`;
    notice.hidden = isHeard;
  }
}

async function refresh() {
  const shown = document.getElementById("live");
  const source = shown.dataset.source || location.href;
  try {
    const text = await (await fetch(source, { signal: AbortSignal.timeout(30000) })).text();
    const fresh = new DOMParser().parseFromString(text, "text/html");
    // Another state has other buttons, which are outside the live parts.
    if (fresh.getElementById("live").dataset.state !== shown.dataset.state) return location.replace(source);
    for (const part of document.querySelectorAll(".live")) update(part, fresh.getElementById(part.id));
    showContact(true);
  } catch {
    showContact(false);
  }
  refreshLater();
}

function update(shown, fresh) {
  if (fresh.innerHTML === shown.innerHTML) return;
  const focused = shown.contains(document.activeElement) && document.activeElement.href;
  shown.replaceWith(fresh);
  [...fresh.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
}

function refreshLater() {
  const seconds = Number(document.getElementById("live")?.dataset.every);
  if (seconds) setTimeout(() => (document.hidden ? refreshLater() : refresh()), 1000 * seconds);
}

refreshLater();

// The second click of a double click on Resume could land on the next page's Cancel.
addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.matches("button")) event.preventDefault();
});
