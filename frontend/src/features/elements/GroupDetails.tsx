import { Table2 } from "lucide-react";
import { Button } from "../../ui/Button";
import { Facts } from "../../ui/Facts";
import { fixed } from "../../ui/format";
import { Details } from "../project/Details";
import { useLooking } from "./marks";
import { NodeActions } from "./NodeActions";
import { useForest } from "./queries";

/** The elements of one class, in one place or in all models. */
export function GroupDetails({ nodeKey }: { nodeKey: string }) {
  const node = useForest().data?.nodes.get(nodeKey);
  if (!node) return null;
  const list = () =>
    useLooking.setState({ conditions: [{ field: "class", operator: "=", value: node.ifcClass }] });
  return (
    <Details kind={node.ifcClass} title={node.name}>
      <NodeActions />
      <Facts
        facts={[
          ["In", node.parent ? node.parent.name || node.parent.ifcClass : "All models"],
          ["Elements", fixed(node.count)],
        ]}
      />
      <div className="row">
        <Button icon={Table2} onClick={list}>
          List all of this class
        </Button>
      </div>
    </Details>
  );
}
