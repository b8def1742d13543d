// Values that are not fresh turn grey, with their age.
const state = document.getElementById("state");
const stale = document.getElementById("stale");
let heard = Date.now();

function showAge() {
  const age = Math.floor((Date.now() - heard) / 1000);
  stale.hidden = age < 2;
  stale.textContent = `No contact. These values are ${age} s old.`;
  state.classList.toggle("old", !stale.hidden);
}

async function refresh() {
  try {
    const asked = Date.now();
    // The origin alone, since a fetch refuses an address with a password in it.
    const reply = await fetch(`${location.origin}/state`, { signal: AbortSignal.timeout(3000) });
    if (reply.status === 401) return;
    if (reply.ok) {
      state.innerHTML = await reply.text();
      heard = asked;
    }
  } catch {
    // The age shows it.
  }
  showAge();
  setTimeout(refresh, 400);
}

setInterval(showAge, 500);
refresh();
