# Writes the foreign-* samples into the current folder. Needs R's package foreign.
data <- data.frame(
  id = 1:4,
  wage = c(1.5, NA, 2.25, 3),
  job = factor(c("a", "b", "a", NA)),
  s = c("x", "y", "w", "z"),
  flag = c(TRUE, FALSE, NA, TRUE)
)
foreign::write.dta(data, "foreign-108.dta", version = 6)
foreign::write.dta(data, "foreign-110.dta", version = 7)
