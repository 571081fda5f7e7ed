package tsp_test

import (
	"testing"

	"github.com/tourproof/tourproof/tsp"
)

const (
	symmetric      = `\ 5 7 9 | 5 \ 3 8 | 7 3 \ 4 | 9 8 4 \`
	namedSymmetric = `A: \ 5 7 9 | B: 5 \ 3 8 | C: 7 3 \ 4 | D: 9 8 4 \`
	namedDirected  = `A: \ 5 - | B: 6 \ 2.5 | C: 7 0.25 \`
)

var matrixCases = []readCase{
	{name: "bare", text: "0 5 7 9\n5 0 3 8\n7 3 0 4\n9 8 4 0", want: symmetric},
	{name: "count", text: "4\n0 5 7 9\n5 0 3 8\n7 3 0 4\n9 8 4 0", want: symmetric},
	{name: "shape", text: "4 4\n0 5 7 9\n5 0 3 8\n7 3 0 4\n9 8 4 0", want: symmetric},
	{name: "count and wrapped rows", text: "4\n0 5 7\n9 5 0\n3 8 7\n3 0 4\n9 8 4\n0", want: symmetric},
	{name: "thousands", text: ",A,B\nA,0,\"1,200\"\nB,\"2,300\",0", want: `A: \ 1200 | B: 2300 \`, warning: "--decimal comma"},
	{name: "large diagonal", text: "1e30 5 7 9\n5 1e30 3 8\n7 3 1e30 4\n9 8 4 1e30", want: symmetric},
	{name: "infinite diagonal", text: "inf,5,7,9\n5,inf,3,8\n7,3,inf,4\n9,8,4,inf", want: symmetric},
	{name: "dashed diagonal", text: "- 5 7 9\n5 - 3 8\n7 3 - 4\n9 8 4 -", want: symmetric},
	{name: "crossed diagonal", text: "x 5 7 9\n5 x 3 8\n7 3 x 4\n9 8 4 x", want: symmetric},
	{name: "empty diagonal", text: ",5,7,9\n5,,3,8\n7,3,,4\n9,8,4,", want: symmetric, warning: "--header yes"},
	{name: "empty diagonal and tabs", text: "\t5\t7\t9\n6\t\t3\t8\n2\t3\t\t4\n1\t8\t4", want: `\ 5 7 9 | 6 \ 3 8 | 2 3 \ 4 | 1 8 4 \`},
	{name: "odd diagonal", text: "3 5 7 9\n5 2 3 8\n7 3 6 4\n9 8 4 1", want: symmetric, warning: "--format points"},
	{name: "trailing separators", text: "0;5;7;9;\n5;0;3;8;\n7;3;0;4;\n9;8;4;0;\n;;;;", want: symmetric},
	{name: "three cities", text: "0 5 7\n5 0 3\n7 3 0", want: `\ 5 7 | 5 \ 3 | 7 3 \`, warning: "--format points"},
	{name: "three points", text: "0 5 7\n5 0 3\n7 3 0", options: tsp.ReadOptions{Format: tsp.FormatPoints}, want: "0 5 7 | 5 0 3 | 7 3"},
	{name: "one city", text: "0", want: `\`},
	{name: "labels", text: ",A,B,C\nA,0,5,\nB,6,0,2.5\nC,7,0.25,0", want: namedDirected},
	{name: "corner", text: "from\\to;A;B;C\nA;-;5;inf\nB;6;-;2,5\nC;7;0,25;-", want: namedDirected},
	{name: "no corner", text: "A,B,C\nA,0,5,null\nB,6,0,2.5\nC,7,0.25,0", want: namedDirected},
	{name: "printed", text: "     A     B    C\nA  0.0  5.00  inf\nB  6.0  0.00  2.5\nC  7.0  0.25  0.0", want: namedDirected},
	{name: "columns in another order", text: ",C,A,B\nA,,0,5\nB,2.5,6,0\nC,0,7,0.25", want: namedDirected},
	{name: "title and margin", text: "Minutes,,,,\n,,To,,\n,,A,B,C\n,A,0,5,\n,B,6,0,2.5\n,C,7,0.25,0", want: namedDirected, warning: "line 1.*\nline 2"},
	{name: "totals", text: ",A,B,C,Total\nA,0,5,,5\nB,6,0,2.5,8.5\nC,7,0.25,0,7.25\nTotal,13,5.25,2.5,20.75", want: namedDirected, warning: "line 5.*\n.*Total"},
	{name: "notes", text: ",A,B,C,Remark\nA,0,5,,shut\nB,6,0,2.5,\nC,7,0.25,0,", want: namedDirected, warning: "Remark"},
	{name: "index and labels", text: "no,name,A,B,C\n1,A,0,5,\n2,B,6,0,2.5\n3,C,7,0.25,0", want: namedDirected, warning: `"no"`},
	{name: "misspelt label", text: ",A,Bee,C\nA,0,5,\nB,6,0,2.5\nC,7,0.25,0", want: namedDirected, warning: "Bee"},
	{name: "misspelt and shuffled", text: ",C,Bee,A\nA,0,5,\nB,6,0,2.5\nC,7,0.25,0", fails: `f:3: .*"B"`},
	{name: "labels like coordinates", text: ",X,Y,Z\nX,0,1,2\nY,1,0,3\nZ,2,3,0", want: `X: \ 1 2 | Y: 1 \ 3 | Z: 2 3 \`},
	{name: "labels like coordinates above only", text: "W,X,Y,Z\n0,5,7,9\n5,0,3,8\n7,3,0,4\n9,8,4,0", want: `W: \ 5 7 9 | X: 5 \ 3 8 | Y: 7 3 \ 4 | Z: 9 8 4 \`, warning: "--format points"},
	{name: "repeated label", text: ",A,B,A\nA,0,1,2\nB,1,0,3\nA,2,3,0", want: `A: \ 1 2 | B: 1 \ 3 | A: 2 3 \`},
	{name: "labels above", text: "A,B,C,D\n0,5,7,9\n5,0,3,8\n7,3,0,4\n9,8,4,0", want: namedSymmetric},
	{name: "labels beside", text: "A 0 5 7 9\nB 5 0 3 8\nC 7 3 0 4\nD 9 8 4 0", want: namedSymmetric},
	{name: "PHYLIP", text: "4\nA 0 5 7 9\nB 5 0 3 8\nC 7 3 0 4\nD 9 8 4 0", want: namedSymmetric},
	{name: "other labels above", text: ",p,q,r,s\nA,0,5,7,9\nB,5,0,3,8\nC,7,3,0,4\nD,9,8,4,0", want: namedSymmetric, warning: "different labels"},
	{name: "numbers above", text: ",1,2,3,4\nA,0,5,7,9\nB,5,0,3,8\nC,7,3,0,4\nD,9,8,4,0", want: namedSymmetric},
	{name: "numbered", text: ",1,2,3,4\n1,0,5,7,9\n2,5,0,3,8\n3,7,3,0,4\n4,9,8,4,0", want: symmetric},
	{name: "numbered above", text: "0,1,2,3\n0,5,7,9\n5,0,3,8\n7,3,0,4\n9,8,4,0", want: symmetric},
	{name: "numbered beside", text: "1 0 5 7 9\n2 5 0 3 8\n3 7 3 0 4\n4 9 8 4 0", want: symmetric},
	{name: "numbered with a corner of 0", text: "0,1,2,3\n1,0,5,7\n2,5,0,3\n3,7,3,0", want: `\ 1 2 3 | 1 \ 5 7 | 2 5 \ 3 | 3 7 3 \`, warning: "--header yes"},
	{name: "corner of 0 settled", text: "0,1,2,3\n1,0,5,7\n2,5,0,3\n3,7,3,0", options: tsp.ReadOptions{Header: new(true)}, want: `\ 5 7 | 5 \ 3 | 7 3 \`},
	{name: "postcodes", text: ",3011,8001,1200\n3011,0,5,7\n8001,5,0,3\n1200,7,3,0", want: `3011: \ 5 7 | 8001: 5 \ 3 | 1200: 7 3 \`},
	{name: "lower triangle", text: "0\n5 0\n7 3 0\n9 8 4 0", want: symmetric},
	{name: "strict lower triangle", text: "5\n7 3\n9 8 4", want: symmetric},
	{name: "counted lower triangle", text: "4\n5\n7 3\n9 8 4", want: symmetric},
	{name: "upper triangle", text: "0 5 7 9\n0 3 8\n0 4\n0", want: symmetric},
	{name: "strict upper triangle", text: "5 7 9\n3 8\n4", want: symmetric},
	{name: "upper triangle in place", text: ",5,7,9\n,,3,8\n,,,4\n,,,", want: symmetric, warning: "--directed"},
	{name: "mileage chart", text: "A\nB 5\nC 7 3\nD 9 8 4", want: namedSymmetric},
	{name: "labelled triangle", text: ",A,B,C,D\nA,0,,,\nB,5,0,,\nC,7,3,0,\nD,9,8,4,0", want: namedSymmetric, warning: "--directed"},
	{name: "ragged labelled triangle", text: ",A,B,C,D\nA\nB,5\nC,7,3\nD,9,8,4", want: namedSymmetric},
	{name: "triangle settled", text: ",A,B\nA,0,5\nB,,0", options: tsp.ReadOptions{Directed: true}, want: `A: \ 5 | B: - \`},
	{name: "zeros", text: ",A,B,C\nA,0,0,2\nB,0,0,3\nC,2,3,0", want: `A: \ 0 2 | B: 0 \ 3 | C: 2 3 \`, warning: "zero is a cost"},
	{name: "twins", text: ",A,B,C\nA,0,0,2\nB,0,0,2\nC,2,2,0", want: `A: \ 0 2 | B: 0 \ 2 | C: 2 2 \`},
	{name: "minus one", text: ",A,B,C\nA,0,-1,2\nB,1,0,3\nC,2,3,0", want: `A: \ -1 2 | B: 1 \ 3 | C: 2 3 \`, warning: "write inf"},
	{name: "not a number", text: ",A,B,C\nA,0,5,NaN\nB,6,0,2.5\nC,7,0.25,0", want: namedDirected, warning: "NaN.*line 2"},
	{name: "text", text: ",A,B,C\nA,0,5,far\nB,6,0,2\nC,7,1,0", fails: `f:2: .*"far"`},
	{name: "too large", text: ",A,B,C\nA,0,5,1\nB,6,0,2e12\nC,7,1,0", fails: `f:3: .*10\^12`},
	{name: "missing row", text: ",A,B,C\nA,0,5,1\nB,6,0,2", fails: `"C" has no row`},
	{name: "missing row of numbered", text: ",0,1,2\n0,0,5,1\n1,6,0,2", fails: "f:1: .*matrix"},
	{name: "missing bare row", text: "0 5 7 9 1\n5 0 3 8 2\n7 3 0 4 3\n9 8 4 0 5", fails: "4 rows of 5"},
	{name: "short row", text: ",A,B,C\nA,0,5\nB,6,0,2\nC,7,1,0", fails: "f:2: .*3 cells"},
	{name: "short bare row", text: "0 5 7 9\n5 0 3\n7 3 0 4\n9 8 4 0", fails: "f:2: .*3 cells"},
	{name: "long row", text: ",A,B,C\nA,0,5,1\nB,6,0,2,5\nC,7,1,0", fails: "f:3: .*5 cells"},
	{name: "metric", text: ",A,B\nA,0,5\nB,6,0", options: tsp.ReadOptions{Metric: tsp.Max}, fails: "--metric"},
}

const ring = `A: \ 5 7 | B: 5 \ 2.5 | C: 7 2.5 \`

var legCases = []readCase{
	{name: "plain", text: "from,to,cost\nA,B,5\nB,C,2.5\nC,A,7", want: ring},
	{name: "bare", text: "A B 5\nB C 2.5\nC A 7", want: ring},
	{name: "other headings", text: "id;Distance (km);Origin;Destination\n1;5;A;B\n2;2,5;B;C\n3;7;C;A", want: ring},
	{name: "unknown headings", text: "p,q,r\nA,B,5\nB,C,2.5\nC,A,7", want: ring},
	{name: "labels with numbers", text: "Stop 1,Stop 2,5\nStop 2,Stop 3,6", want: `Stop 1: \ 5 - | Stop 2: 5 \ 6 | Stop 3: - 6 \`},
	{name: "labels like headings", text: "X,Y,5\nY,Z,6", want: `X: \ 5 - | Y: 5 \ 6 | Z: - 6 \`},
	{name: "star", text: "A,B,5\nA,C,7", want: `A: \ 5 7 | B: 5 \ - | C: 7 - \`},
	{name: "both ways", text: "from,to,cost\nA,A,0\nA,B,5\nB,A,5\nB,C,2.5\nC,A,7", want: ring},
	{name: "one-way", text: "from,to,cost\nA,B,5\nB,A,6\nB,C,2", options: tsp.ReadOptions{Directed: true}, want: `A: \ 5 - | B: 6 \ 2 | C: - - \`},
	{name: "one-way unannounced", text: "from,to,cost\nA,B,5\nB,A,6\nB,C,2", fails: "f:2: .*--directed"},
	{name: "parallel roads", text: "from,to,cost\nA,B,9\nA,B,5\nB,C,2.5\nC,A,7", want: ring, warning: "5 and 9"},
	{name: "two costs", text: "from,to,km,minutes\nA,B,5,1\nB,C,2.5,1\nC,A,7,1", want: ring, warning: "--columns cost=4"},
	{name: "two costs settled", text: "from,to,minutes,km\nA,B,1,5\nB,C,1,2.5\nC,A,1,7", options: columns(tsp.Columns{Cost: "km"}), want: ring},
	{name: "with coordinates", text: "from,from_lat,from_lon,to,to_lat,to_lon,km\nA,1,1,B,2,2,5\nB,2,2,C,3,3,2.5\nC,3,3,A,1,1,7", want: ring},
	{name: "no costs", text: "source,target\nA,B\nB,C", want: `A: \ 1 - | B: 1 \ 1 | C: - 1 \`, warning: "each costs 1"},
	{name: "costs with units", text: "from,to,cost\nA,B,5 km\nB,C,6 km", fails: `f:2: .*"5 km"`},
	{name: "numbered", text: "1 2 5\n1 3 7\n2 3 2.5\n3 4 1", want: `1: \ 5 7 - | 2: 5 \ 2.5 - | 3: 7 2.5 \ 1 | 4: - - 1 \`, warning: "--format points"},
	{name: "numbered and counted", text: "3 2\n0 1 5\n1 2 2.5", want: `0: \ 5 - | 1: 5 \ 2.5 | 2: - 2.5 \`},
	{name: "numbered with a heading for the cost", text: "City 1,City 2,Distance\n1,2,5\n2,3,6", want: `1: \ 5 - | 2: 5 \ 6 | 3: - 6 \`},
	{name: "numbered ring", text: "1 2 5\n2 3 6\n3 4 7\n4 1 8", want: "2 5 | 3 6 | 4 7 | 1 8", warning: "--format legs"},
	{name: "two spellings", text: "from,to,cost\nInn,B,5\nB,inn,2", want: `Inn: \ 5 - | B: 5 \ 2 | inn: - 2 \`, warning: `"Inn" and "inn"`},
	{name: "two encodings of an accent", text: "from,to,cost\n\u00e9,B,5\nB,e\u0301,5", want: `é: \ 5 | B: 5 \`},
	{name: "no cost", text: "from,to,cost\nA,B,5\nB,C,", fails: "f:3: "},
	{name: "no city", text: "from,to,cost\nA,B,5\n,C,2\nC,A,1", fails: "f:3: "},
}

func TestReadMatrices(t *testing.T) { checkReads(t, matrixCases) }
func TestReadLegs(t *testing.T)     { checkReads(t, legCases) }
