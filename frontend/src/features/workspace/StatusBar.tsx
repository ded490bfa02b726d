import { keepPreviousData, skipToken, useQuery } from "@tanstack/react-query";
import { useEffect, useRef, useState } from "react";
import { answer, api } from "../../api/client";
import { fixed } from "../../ui/format";
import { useSettled } from "../../ui/useSettled";
import { useCredits } from "../maps/queries";
import { useProject } from "../project/context";
import { useCamera, useView } from "../project/view";
import { useCursor, usePanes } from "../project/panes";
import { scaleBar } from "../../map/scale";

export function StatusBar() {
  const [exaggeration, panes, credits] = [useView((view) => view.exaggeration), usePanes(), useCredits()];
  const isPointing = useCursor((cursor) => cursor !== null);
  return (
    <footer className="status-bar row small">
      <Scale />
      {exaggeration > 1 && panes !== "2d" && <span className="badge">Heights ×{exaggeration}</span>}
      <span className="cursor grow row number" role="group" aria-label="Under the pointer">
        {isPointing && <Cursor />}
      </span>
      <span className="muted clipped" title={credits}>
        {credits}
      </span>
    </footer>
  );
}

/** It holds in the middle of the first pane, as a view in perspective has no one scale. */
function Scale() {
  const [{ units }, span, panes] = [useProject(), useCamera(({ eye }) => eye?.span), usePanes()];
  const bar = useRef<HTMLSpanElement>(null);
  const [side, setSide] = useState(0);
  useEffect(() => {
    const pane = bar.current?.closest("main")?.querySelector(".pane:not([hidden])");
    const observer = new ResizeObserver(() =>
      setSide(Math.max(pane?.clientWidth ?? 0, pane?.clientHeight ?? 0)),
    );
    if (pane) observer.observe(pane);
    return () => observer.disconnect();
  }, [panes]);
  const { pixels, text } = span && side ? scaleBar(span / side, units) : { pixels: 0, text: "" };
  return (
    <span ref={bar} className="row number" role="img" aria-label={`Scale bar of ${text}`} hidden={!text}>
      <span className="scale-bar" style={{ width: pixels }} />
      {text}
    </span>
  );
}

function Cursor() {
  const { project, units } = useProject();
  const cursor = useSettled(useCursor());
  const { data } = useQuery({
    queryKey: [project.id, "cursor", project.crs, cursor],
    queryFn: cursor
      ? async ({ signal }) => {
          const query = {
            longitude: cursor.longitude,
            latitude: cursor.latitude,
            crs: project.crs || undefined,
          };
          return {
            ...cursor,
            ...(await answer(api.GET("/api/v1/coordinates/", { params: { query }, signal }))),
          };
        }
      : skipToken,
    placeholderData: keepPreviousData,
    gcTime: 0,
    retry: false,
  });
  const { x = null, y = null, longitude = 0, latitude = 0, height, geoid_m = 0 } = data ?? {};
  const place =
    x === null || y === null
      ? [degrees(latitude, "N", "S"), degrees(longitude, "E", "W")]
      : [`E ${fixed(x, 1)}`, `N ${fixed(y, 1)}`];
  const level = height === undefined ? [] : [`Level ${units.length(height - geoid_m)}`];
  return (
    data &&
    [...place, ...level].map((text, index) => (
      <span key={index} title={project.crs_name}>
        {text}{" "}
      </span>
    ))
  );
}

function degrees(value: number, positive: string, negative: string): string {
  return `${fixed(Math.abs(value), 6)}° ${value < 0 ? negative : positive}`;
}
