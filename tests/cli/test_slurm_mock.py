"""`kiln build --slurm` against scripts that stand in for a site with several clusters."""

from trees import BuildCase

SBATCH = """#!/bin/sh
indices=0
while [ ! -f "$1" ]; do
    [ "$1" = --array ] && indices=$2
    shift
done
IFS=,
for index in $indices; do
    [ "$index" -lt "$LIMIT" ] || [ "$index" = 0 ] || exit 1
    SLURM_ARRAY_TASK_ID=$index /bin/sh "$@"
done
echo "7;far"
"""

SQUEUE = """#!/bin/sh
case "$*" in *"--clusters far"*) echo "CLUSTER: far" ;; *) exit 1 ;; esac
"""

SCONTROL = """#!/bin/sh
[ "$2" = far ] && echo "MaxArraySize            = $LIMIT" || echo "MaxArraySize = 5000"
"""


class OtherClusters(BuildCase):
    def build_on_cluster(self, limit, out, *args, **options):
        for name, script in {"sbatch": SBATCH, "squeue": SQUEUE, "scontrol": SCONTROL}.items():
            (self.folder / self.write(f"bin/{name}", script)).chmod(0o755)
        env = {"PATH": str(self.folder / "bin"), "SBATCH_CLUSTERS": "near,far", "LIMIT": str(limit)}
        return self.build("--slurm", 5, *args, out=out, env=env, **options)

    def test_it_asks_the_cluster_that_took_the_job_and_keeps_to_its_limit(self):
        self.tree()
        for limit in 2, 0:
            report = self.build_on_cluster(limit, f"out{limit}")
            self.assertEqual((report["cooked"], report["diagnostics"]), (10, []))
            self.assertNotIn(None, [row["shard"] for row in report["assets"]])
            self.assertGreater(report["stdout"].count("submitted"), 1)

    def test_a_skipped_asset_is_no_failure_and_is_not_submitted_again(self):
        self.write("src/bad.tiff", "junk")
        for out, args in {"error": [], "limit": ["--memory-limit", 1]}.items():
            for submissions in 1, 0:
                report = self.build_on_cluster(9, out, *args)
                self.assertEqual((report["skipped"], report["failed"]), (1, 0))
                self.assertEqual(report["stdout"].count("submitted"), submissions)
