import { useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import { Loaded } from "../../ui/Loaded";
import { Tabs } from "../../ui/Tabs";
import { useProject } from "../project/context";
import { useUnits } from "./queries";
import { RulesEditor } from "./RulesEditor";
import { UnitList } from "./UnitList";

export function UnitsEditor({ onDone }: { onDone: () => void }) {
  const { project, path } = useProject();
  const coding = useQuery({
    queryKey: [project.id, "coding_rules"],
    queryFn: () => answer(api.GET("/api/v1/projects/{project_id}/coding-rules/", { params: { path } })),
    // The editor starts from its first answer, which must not be an old one.
    gcTime: 0,
  });
  const rules = (
    <Loaded query={coding}>{({ rules }) => <RulesEditor saved={rules} onDone={onDone} />}</Loaded>
  );
  const list = <Loaded query={useUnits()}>{(units) => <UnitList saved={units} onDone={onDone} />}</Loaded>;
  return (
    <Tabs
      pages={[
        ["Coding rules", rules],
        ["List of units", list],
      ]}
    />
  );
}
