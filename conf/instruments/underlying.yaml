# Each entry is one instrument that is traded beside the underlying assets.
{}
