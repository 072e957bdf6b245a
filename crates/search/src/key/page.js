"use strict";
// The place is in the address, so that a reload and the browser's Back keep it: `#s7` is step 7, and
// `#s7-2` is where its second answer ends the search. One way leads to each place, so that says it all.
const byId = (id) => document.getElementById(id);
const leadsOf = (step) => [...step.querySelectorAll("span")];
const textOf = (element, tag) => element.querySelector(tag).textContent;
const placeOf = (lead) => lead.querySelector("a")?.hash.slice(1) ?? `${lead.parentElement.id}-${leadsOf(lead.parentElement).indexOf(lead) + 1}`;
const leadTo = new Map([...document.querySelectorAll("#steps span")].map((lead) => [placeOf(lead), lead]));

function element(tag, text, onclick) {
  return Object.assign(document.createElement(tag), { textContent: text, onclick });
}

const go = (place) => () => (location.hash = place);

function show() {
  const place = leadTo.has(location.hash.slice(1)) ? location.hash.slice(1) : "s1";
  const way = [];
  for (let lead = leadTo.get(place); lead; lead = leadTo.get(lead.parentElement.id)) way.unshift(lead);
  const step = byId(place);
  const leads = step ? leadsOf(step) : [];
  byId("place").textContent = step ? `Question ${way.length + 1}, which is step ${place.slice(1)} of the list` : "Found";
  byId("question").textContent = step ? textOf(step, "q") : `${textOf(way.at(-1), "b").replace(/^i/, "I")}.`;
  byId("question").className = step ? "" : "found";
  byId("answers").className = leads.some((lead) => textOf(lead, "i").length > 3) ? "many" : "";
  byId("answers").replaceChildren(...leads.map((lead) => element("button", textOf(lead, "i"), go(placeOf(lead)))));
  byId("way").replaceChildren(
    ...way.map((lead) => {
      const item = element("li", `${textOf(lead.parentElement, "q")} `);
      item.append(element("b", textOf(lead, "i")));
      return item;
    }),
  );
  byId("way").previousElementSibling.hidden = byId("back").disabled = byId("restart").disabled = !way.length;
  byId("back").onclick = go(way.at(-1)?.parentElement.id);
}

function guide(isGuided) {
  document.body.classList.toggle("guided", isGuided);
  byId("guide").hidden = !isGuided;
  byId("switch").hidden = false;
  byId("switch").textContent = isGuided ? "Show the whole list" : "Show one question at a time";
  byId("switch").onclick = () => guide(!isGuided);
}

if (byId("s1")) {
  byId("restart").onclick = go("s1");
  addEventListener("hashchange", () => {
    show();
    byId("question").focus();
  });
  show();
  guide(true);
}
