import { useEffect, useState } from "preact/hooks";
import { Playground } from "../app/playground";
import { sceneOf, type Scene } from "../app/scene";
import { writeFragment } from "../links/fragment";
import type { Pool } from "../worker/pool";

/** The element's attributes, which are also the parameters of embed.html. */
export const settingNames = ["view", "query", "readonly", "theme", "hide-verdict"] as const;
export type Settings = (name: (typeof settingNames)[number]) => string | null;

interface Props {
  pool: Pool;
  scene: Scene;
  settings: Settings;
  /** The address of the full playground, if there is one. */
  home: string | undefined;
}

const isOn = (value: string | null) => value !== null && value !== "false";

/** A playground inside someone else's page. It keeps nothing, and leaves the address alone. */
export function Embedded({ pool, scene: given, settings, home }: Props) {
  const query = Number(settings("query"));
  const first: Scene = {
    ...given,
    view: settings("view") ?? given.view,
    query: Number.isSafeInteger(query) && query > 0 ? query - 1 : given.query,
  };
  const [{ scene, earlier, visit }, setTrail] = useState({ scene: first, earlier: [] as Scene[], visit: 0 });
  const [revealed, setRevealed] = useState(false);
  const readOnly = isOn(settings("readonly"));

  const change = (part: Partial<Scene>) => setTrail((trail) => ({ ...trail, scene: { ...trail.scene, ...part } }));
  const open = (scene: Scene, earlier: Scene[]) => setTrail({ scene, earlier, visit: visit + 1 });
  const reset = () => {
    open(first, []);
    setRevealed(false);
  };
  const previous = earlier.at(-1);

  return (
    <div class="embedded">
      <Playground
        pool={pool}
        visit={visit}
        scene={scene}
        edit={(source) => change({ source, asked: undefined })}
        move={change}
        openInEditor={(text) => readOnly || open(sceneOf(text), [...earlier, scene])}
        readOnly={readOnly}
        reveal={isOn(settings("hide-verdict")) && !revealed ? () => setRevealed(true) : undefined}
      />
      <div class="embedded-foot">
        <span>Twinstack</span>
        {previous && (
          <button type="button" class="quiet" onClick={() => open(previous, earlier.slice(0, -1))}>
            Back
          </button>
        )}
        <button type="button" class="quiet" onClick={reset}>
          Reset
        </button>
        {home && <PlaygroundLink home={home} scene={scene} />}
      </div>
    </div>
  );
}

function PlaygroundLink({ home, scene }: { home: string; scene: Scene }) {
  const [link, setLink] = useState<string | Error>();
  useEffect(() => {
    let current = true;
    const keep = (outcome: string | Error) => current && setLink(outcome);
    const timer = setTimeout(() => writeFragment(scene).then(keep, keep), scene.source.length > 100_000 ? 500 : 0);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [scene]);
  if (link instanceof Error) return <span class="note">Too long to open in the playground</span>;
  return (
    <a class="button quiet" href={link && `${home}#${link}`} target="_blank" rel="noopener">
      Open in the playground
    </a>
  );
}
