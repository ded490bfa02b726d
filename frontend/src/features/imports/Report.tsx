import { Loaded } from "../../ui/Loaded";
import { Problems } from "../../ui/Problems";
import { useJob } from "./jobs";

export function Report({ jobId }: { jobId: string }) {
  return (
    <Loaded query={useJob(jobId)}>
      {({ message, problems }) => (
        <>
          <p>
            {message}{" "}
            {problems.some(({ severity }) => severity === "error") && "What is marked red was left out."}
          </p>
          <Problems problems={problems} />
        </>
      )}
    </Loaded>
  );
}
