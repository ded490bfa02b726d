import type { PitSurvey } from "../../api/types";
import { Facts, type Fact } from "../../ui/Facts";
import { counted, fixed } from "../../ui/format";
import { Mix } from "../ground/Mix";
import { useProject } from "../project/context";

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function Quantities({ soil, quantities, toes, bonds }: PitSurvey) {
  const { units } = useProject();
  const toeFacts = [...Map.groupBy(toes, ({ unit }) => unit ?? "Below the model")].map(
    ([unit, own]): Fact => [
      unit,
      `${counted(own.length, "toe")}, embedded ${units.length(Math.min(...own.map((toe) => toe.embedment_m)))} or more`,
    ],
  );
  const bonded = Map.groupBy(
    bonds.flatMap(({ lengths_m }) => Object.entries(lengths_m)),
    ([unit]) => unit,
  );
  return (
    <>
      <table className="table small" aria-label="Soil dug">
        <thead>
          <tr>
            <th>Stage</th>
            <th>Stratum</th>
            <th className="number">Dug</th>
          </tr>
        </thead>
        <tbody>
          {soil.map(({ stage, unit, volume_m3 }, row) => (
            <tr key={row}>
              <td>{soil[row - 1]?.stage !== stage && stage}</td>
              <td>
                <Mix shares={{ [unit]: 1 }} otherwise="" />
              </td>
              <td className="number">{units.volume(volume_m3)}</td>
            </tr>
          ))}
          <tr>
            <th colSpan={2}>In all</th>
            <th className="number">{units.volume(sum(soil.map(({ volume_m3 }) => volume_m3)))}</th>
          </tr>
        </tbody>
      </table>
      <table className="table small" aria-label="Members">
        <thead>
          <tr>
            <th>Member</th>
            <th className="number">Count</th>
            <th className="number">Amount</th>
          </tr>
        </thead>
        <tbody>
          {quantities.map(({ kind, material, group, count, volume_m3, mass_kg }, row) => (
            <tr key={row}>
              <td>
                {kind} <span className="muted">{material}</span>
              </td>
              <td className="number">{fixed(count)}</td>
              <td className="number">
                {group === "steel" ? `${fixed(mass_kg / 1000, 1)} t` : units.volume(volume_m3)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {toeFacts.length > 0 && <Facts title="The wall ends in" facts={toeFacts} />}
      {bonded.size > 0 && (
        <Facts
          title="Anchors are bonded in"
          facts={[...bonded].map(([unit, own]) => [unit, units.length(sum(own.map(([, metres]) => metres)))])}
        />
      )}
    </>
  );
}
