# Prints the seconds that spatialreg takes to fit a SAR field, and its estimate.
# Usage: Rscript spatialreg.R EDGES READINGS METHOD, with vertices numbered from 0.
# Its row-standardised weights have the symmetric operator's spectrum, but make another model where degrees vary.
suppressMessages({library(spdep); library(spatialreg)})
words <- commandArgs(trailingOnly = TRUE)
edges <- read.csv(words[1], colClasses = "integer") + 1L
readings <- read.csv(words[2])
readings <- readings[order(readings$node), ]
# Its finite-difference Hessian is singular at an intercept near 0. A shift changes nothing else.
readings$value <- readings$value + 10
neighbours <- unname(lapply(split(c(edges$to, edges$from), c(edges$from, edges$to)), sort))
weights <- nb2listw(structure(neighbours, class = "nb", region.id = as.character(readings$node), sym = TRUE), style = "W")
clock <- system.time(fit <- spautolm(value ~ 1, data = readings, listw = weights, family = "SAR", method = words[3]))
cat(clock[["elapsed"]], fit$lambda, "\n")
