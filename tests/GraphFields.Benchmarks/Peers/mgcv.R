# The time that mgcv takes to fit counts with a Markov random field of full rank, and the intercept that it finds.
# Arguments: an edge list, and a table with the columns node, count and exposure.
paths <- commandArgs(trailingOnly = TRUE)
links <- read.csv(paths[1])
areas <- read.csv(paths[2])
from <- match(links[[1]], areas$node)
to <- match(links[[2]], areas$node)
adjoining <- lapply(seq_len(nrow(areas)), function(area) c(to[from == area], from[to == area]))
names(adjoining) <- areas$node
areas$node <- factor(areas$node, levels = areas$node)

suppressPackageStartupMessages(library(mgcv))
began <- proc.time()[["elapsed"]]
model <- bam(count ~ offset(log(exposure)) + s(node, bs = "mrf", xt = list(nb = adjoining)), family = poisson(), data = areas)
cat(proc.time()[["elapsed"]] - began, coef(model)[["(Intercept)"]], "\n")
