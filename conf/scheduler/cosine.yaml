# From optimizer.lr to optimizer.final_ratio times it, over all steps.
{}
