import type { Results, Setup } from "../protocol.ts";
import { byId, element } from "./dom.ts";

/** The two machines that can be switched between. Returns the way to read the one that is chosen. */
export function buildMachines(models: Results["greet"]["models"], onChange: () => void): () => Setup {
  const volume = byId<HTMLInputElement>("volume");
  const slots = Object.entries({ a: "ii", b: "plus" }).map(([slot, usual]) => {
    const chosen = byId<HTMLInputElement>(`use-${slot}`);
    const [model, version] = ["model", "version"].map((part) => byId<HTMLSelectElement>(`${part}-${slot}`));
    model.append(
      ...models.map(({ name, title }) =>
        element("option", { value: name, selected: name === usual }, title.replace(/^Macintosh (?=.)/, "Mac ")),
      ),
    );

    function listVersions(): void {
      const { soundManagers, soundManager } = models[model.selectedIndex];
      version.replaceChildren(
        ...soundManagers.map((value) => element("option", { value, selected: value === soundManager }, `SM ${value}`)),
      );
    }
    function choose(): void {
      chosen.checked = true;
      onChange();
    }
    listVersions();
    model.onchange = (): void => {
      listVersions();
      choose();
    };
    version.onchange = chosen.onchange = choose;
    return { chosen, model, version };
  });
  volume.oninput = (): void => {
    byId("volume-shown").textContent = volume.value;
  };
  volume.onchange = onChange;

  return () => {
    const { model, version } = slots.find(({ chosen }) => chosen.checked) ?? slots[0];
    return { model: model.value, soundManager: version.value, volume: volume.valueAsNumber } as Setup;
  };
}
