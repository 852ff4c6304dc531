// Keeps the token for this origin's forms. A new one replaces it only once the service accepts it.
"use strict";

const tokenFields = () => document.querySelectorAll("input[name=token]");

// Fill the fields, except one in which the user has typed something else.
function fillToken(token) {
  for (const field of tokenFields()) {
    if (field.value === (field.dataset.filled ?? "")) field.value = field.dataset.filled = token;
  }
  document.body.classList.toggle("has-token", token !== "");
}

async function isAccepted(token) {
  return (await fetch("/token", { method: "POST", body: new URLSearchParams({ token }) })).ok;
}

function sayOfToken(text) {
  Object.assign(document.getElementById("token-news"), { textContent: text, hidden: false });
}

// An offered token waits in sessionStorage, so that leaving the page does not lose it.
async function settleToken() {
  const pasted = new URLSearchParams(location.hash.slice(1)).get("token");
  if (pasted) {
    sessionStorage.setItem("offered", pasted);
    history.replaceState(null, "", location.pathname + location.search);
  }
  const offered = sessionStorage.getItem("offered");
  fillToken(offered ?? localStorage.getItem("token") ?? "");
  try {
    if (offered) {
      const isGood = await isAccepted(offered);
      if (isGood) localStorage.setItem("token", offered);
      if (sessionStorage.getItem("offered") === offered) sessionStorage.removeItem("offered");
      if (pasted) {
        sayOfToken(isGood ? "The token is kept: this browser can launch, cancel and resume runs."
          : "The service refused the token in that address, so it was not kept. "
            + "Use the address that parityforge serve printed when it last started.");
      }
      if (isGood) return;
    }
    const kept = localStorage.getItem("token");
    if (tokenFields().length) fillToken(kept && (await isAccepted(kept)) ? kept : "");
  } catch {
    // The service is away, so nothing is known about the token. The next page asks again.
  }
}

settleToken();
addEventListener("hashchange", settleToken);
addEventListener("storage", settleToken);
addEventListener("submit", ({ target: form }) => {
  const typed = form.elements.token?.value;
  if (typed && typed !== localStorage.getItem("token")) sessionStorage.setItem("offered", typed);
});
