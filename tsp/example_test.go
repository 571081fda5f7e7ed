package tsp_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"github.com/tourproof/tourproof/tsp"
)

func ExampleReadFile() {
	inst, err := tsp.ReadFile("../testdata/tsplib/k5.tsp")
	if err != nil {
		log.Fatal(err)
	}
	length, err := inst.Length(tsp.Tour{0, 2, 1, 4, 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s; this tour measures %v\n", inst.Name(), inst.Description(), length)
	// Output: k5: 5 cities, a symmetric matrix; this tour measures 19
}

func ExampleReadOptions_Read() {
	const table = "Site;Up;Across\nMill;0;0\nFarm;4,5;0\nInn;4,5;6\n"
	options := tsp.ReadOptions{Columns: tsp.Columns{X: "Across", Y: "Up"}}
	inst, err := options.Read(context.Background(), strings.NewReader(table), "sites.csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(inst.Labels(), inst.Points())
	// Output: [Mill Farm Inn] [{0 0 0} {0 4.5 0} {6 4.5 0}]
}

func ExampleFromPoints() {
	inst, err := tsp.FromPoints([]tsp.Point{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 1, Y: 1}}, tsp.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(inst.Length(tsp.Tour{0, 1, 2}))
	// Output: 3.414213562 <nil>
}

func ExampleFromPlaces() {
	inst, err := tsp.FromPlaces([]tsp.Place{{Lat: 48.8566, Lon: 2.3522}, {Lat: 48.2082, Lon: 16.3738}})
	if err != nil {
		log.Fatal(err)
	}
	km, _ := inst.Cost(0, 1)
	fmt.Printf("Paris is %.0f km from Vienna\n", km.Float64())
	// Output: Paris is 1033 km from Vienna
}

func ExampleFromMatrix() {
	none := math.Inf(1)
	inst, err := tsp.FromMatrix([][]float64{
		{0, 1.5, none},
		{9, 0, 2.25},
		{3, 9, 0},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(inst.Length(tsp.Tour{0, 1, 2}))
	fmt.Println(inst.Length(tsp.Tour{0, 2, 1}))
	// Output:
	// 6.75 <nil>
	// 0 the tour uses a leg from city 1 to city 3, and there is none
}

func ExampleFromFunc() {
	// An oven heats by 5 degrees a minute and cools by 2.
	degrees := []float64{180, 240, 200}
	inst, err := tsp.FromFunc(context.Background(), len(degrees), func(from, to int) float64 {
		rise := degrees[to] - degrees[from]
		return max(rise/5, -rise/2)
	})
	if err != nil {
		log.Fatal(err)
	}
	minutes, _ := inst.Length(tsp.Tour{0, 2, 1})
	fmt.Println(inst.Directed(), minutes)
	// Output: true 42
}

func ExampleInstance_WithRoute() {
	const roads = "from,to,km\nDepot,Mill,4\nMill,Farm,3\nMill,Inn,2\n"
	ctx := context.Background()
	inst, err := tsp.ReadOptions{}.Read(ctx, strings.NewReader(roads), "roads.csv")
	if err != nil {
		log.Fatal(err)
	}
	farm, err := inst.City("Farm")
	if err != nil {
		log.Fatal(err)
	}
	inst, err = inst.WithRoute(ctx, tsp.Route{Start: new(0), End: &farm, Revisit: true})
	if err != nil {
		log.Fatal(err)
	}
	if err := inst.WriteCSV(os.Stdout, tsp.Tour{0, 1, 3, 2}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// stop,position,label,leg,total
	// 1,1,Depot,0,0
	// 2,2,Mill,4,4
	// 3,4,Inn,2,6
	// 4,2,Mill,2,8
	// 5,3,Farm,3,11
}

func ExampleInstance_ReadTour() {
	inst, err := tsp.ReadFile("../testdata/tsplib/k5.tsp")
	if err != nil {
		log.Fatal(err)
	}
	tour, err := inst.ReadTour(context.Background(), strings.NewReader("1 3 2 5 4"), "tour.txt")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tour)
	// Output: [0 2 1 4 3]
}

func ExampleGap() {
	fmt.Println(tsp.Gap(tsp.IntLength(200), tsp.FloatLength(195)))
	// Output: 0.025 true
}
