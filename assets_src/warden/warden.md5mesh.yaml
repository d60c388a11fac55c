root-motion: run_forward
# A foot lands at the start of the stride, and the other one halfway through.
event: ["run_forward:step@0", "run_forward:step@10"]
