module github.com/tourproof/tourproof

go 1.26.0
