//! Model-written files of every kind that is read without keys.

/// Each holds Food, with Fruit and Bread above it, and Apple and Pear above Fruit.
pub const FOODS: &[(&str, &str)] = &[
    // Parent tables.
    ("a.csv", "id,name,parent_id\n1,Food,\n2,Fruit,1\n3,Apple,2\n4,Pear,2\n5,Bread,1"),
    ("a.csv", "Level,Part\n1,Food\n.2,Fruit\n..3,Apple\n..3,Pear\n.2,Bread"),
    ("a.csv", "child,parent\nFruit,Food\nApple,Fruit\nPear,Fruit\nBread,Food"),
    ("a.csv", "Name,Reports To\nFood,\nFruit,Food\nApple,Fruit\nPear,Fruit\nBread,Food"),
    (
        "a.tsv",
        "categoryId\tlevel\ttitle\tparentCategoryId\n1\t1\tFood\t1\n2\t2\tFruit\t1\n3\t3\tApple\t2\n4\t3\tPear\t2\n5\t2\tBread\t1",
    ),
    (
        "a.csv",
        ",id,parent,label\n0,10,,Food\n1,20,10.0,Fruit\n2,30,20.0,Apple\n3,40,20.0,Pear\n4,50,10.0,Bread",
    ),
    (
        "a.csv",
        "id,name,parent_name,parent_id,child_count\n7,Food,,,2\n2,Fruit,Food,7,2\n3,Apple,Fruit,2,0\n4,Pear,Fruit,2,0\n5,Bread,Food,7,0",
    ),
    (
        "a.csv",
        "id,root_parent_id,parent_id,name\n1,,,Food\n2,1,1,Fruit\n3,1,2,Apple\n4,1,2,Pear\n5,1,1,Bread",
    ),
    (
        "a.csv",
        "Our shop;;\nCode;Label;ParentCode\nF;Food;\nFR;Fruit;F\nAP;Apple;FR\nPE;Pear;FR\nBR;Bread;F",
    ),
    ("a.csv", ",parent,name\n0,,Food\n1,0.0,Fruit\n2,1.0,Apple\n3,1.0,Pear\n4,0.0,Bread"),
    (
        "a.csv",
        "id,to_id,outlet\nFruit,Food,Food\nApple,Fruit,Food\nPear,Fruit,Food\nBread,Food,Food\nFood,,Food",
    ),
    ("a.csv", "river,flows_into\nFruit,Food\nApple,Fruit\nPear,Fruit\nBread,Food"),
    ("a.csv", "upstream,downstream\nFruit,Food\nApple,Fruit\nPear,Fruit\nBread,Food"),
    ("a.csv", "upstream,downstream\nFood,Fruit\nFruit,Apple\nFruit,Pear\nFood,Bread"),
    ("a.csv", "id,km,toid\nFruit,1.5,Food\nApple,2,Fruit\nPear,3,Fruit\nBread,4,Food"),
    ("a.txt", "Food Food\nFruit Food\nApple Fruit\nPear Fruit\nBread Food"),
    ("a.csv", "id,parents\nFood,\nFruit,Food\nApple,Fruit|Food\nPear,Fruit\nBread,Food"),
    (
        "a.csv",
        "id,parents\nFood,[]\nFruit,['Food']\nApple,\"['Fruit', 'Food']\"\nPear,['Fruit']\nBread,['Food']",
    ),
    ("a.csv", "id,children\nFood,Fruit;Bread\nFruit,Apple;Pear\nApple,\nPear,\nBread,"),
    ("a.csv", "0,Food,Fruit\n1,Fruit,Apple\n2,Fruit,Pear\n3,Food,Bread"),
    (
        "a.csv",
        "id,km,parent\n-,km,-\nFood,1,\nFruit,2,Food\nApple,1,Fruit\nPear,3,Fruit\nBread,1,Food",
    ),
    (
        "a.tsv",
        "Our shop\n#id\tparent\tkm\nFruit\tFood\t1\nApple\tFruit\t2\nPear\tFruit\t2\nBread\tFood\t1",
    ),
    // Edges behind an index.
    (
        "a.csv",
        "\"\",\"from\",\"to\"\n\"1\",\"Food\",\"Fruit\"\n\"2\",\"Fruit\",\"Apple\"\n\"3\",\"Fruit\",\"Pear\"\n\"4\",\"Food\",\"Bread\"",
    ),
    (
        "a.txt",
        "\"V1\" \"V2\"\n\"1\" \"Food\" \"Fruit\"\n\"2\" \"Fruit\" \"Apple\"\n\"3\" \"Fruit\" \"Pear\"\n\"4\" \"Food\" \"Bread\"",
    ),
    ("a.csv", ",0,1\n0,Food,Fruit\n1,Fruit,Apple\n2,Fruit,Pear\n3,Food,Bread"),
    (
        "a.csv",
        "Id,Type,Source,Target\n7,Directed,Food,Fruit\n8,Directed,Fruit,Apple\n9,Directed,Fruit,Pear\n3,Directed,Food,Bread",
    ),
    // Levels.
    ("a.csv", "id,L1,L2,L3,price\n1,Food,Fruit,Apple,2.5\n2,Food,Fruit,Pear,3\n3,Food,Bread,,1"),
    ("a.csv", "Department,Category,Subcategory\nFood,Fruit,Apple\nFood,Fruit,Pear\nFood,Bread,"),
    ("a.tsv", "species\tgenus\tfamily\nApple\tFruit\tFood\nPear\tFruit\tFood\n\tBread\tFood"),
    ("a.csv", "Tier 1,Tier 2,Tier 3\nFood,Fruit,Apple\n,,Pear\n,Bread,"),
    ("a.csv", "Food,,\n,Fruit,\n,,Apple\n,,Pear\n,Bread,"),
    // Paths and codes.
    (
        "a.csv",
        "sku,category\n17,Food > Fruit > Apple\n18,Food > Fruit > Pear\n19,Food > Bread\n20,Food > Bread",
    ),
    (
        "a.txt",
        "7\tFood\n8\tFood > Fruit\n9\tFood > Fruit > Apple\n4\tFood > Fruit > Pear\n5\tFood > Bread",
    ),
    ("a.txt", "f1 Food\nf2 Food > Fruit > Apple\nf3 Food > Fruit > Pear\nf4 Food > Bread"),
    ("a.csv", "Food > Fruit > Apple\nFood > Fruit > Pear\nFood > Bread"),
    ("a.csv", "id,lineage\nx,Food;Fruit;Apple\ny,Food;Fruit;Pear\nz,Food;Bread"),
    ("a.txt", "/Food/Fruit/Apple\n/Food/Fruit/Pear\n/Food/Bread/"),
    ("a.txt", "path\nFood::Fruit::Apple\nFood::Fruit::Pear\nFood::Bread"),
    ("a.txt", "Food\nFood.Fruit\nFood.Fruit.Apple\nFood.Fruit.Pear\nFood.Bread"),
    ("a.txt", "1. Food\n1.1 Fruit\n1.1.1 Apple\n1.1.2 Pear\n1.10 Bread"),
    ("a.csv", "Nr;Bezeichnung\n01;Food\n01.1;Fruit\n01.1.1;Apple\n01.1.2;Pear\n01.2;Bread"),
    ("a.csv", "Seq,Code,Title\n1,11,Food\n2,111,Fruit\n3,1111,Apple\n4,1112,Pear\n5,113,Bread"),
    ("a.csv", "code,title\n31-33,Food\n311,Fruit\n3111,Apple\n3112,Pear\n325,Bread"),
    (
        "a.tsv",
        "#OTU ID\tS1\ttaxonomy\n1\t4\tFood(100);Fruit(99);Apple(80);\n2\t0\tFood(100);Fruit(90);Pear(85);\n3\t1\tFood(98);Bread(97);c__(90);",
    ),
    (
        "a.txt",
        "f1\u{a0}: Food\nf2 : Food >\u{a0}Fruit > Apple\nf3 : Food > Fruit > Pear\nf4 : Food > Bread",
    ),
    // Outlines.
    ("a.txt", "# shop\nFood\n\tFruit\n\t\tApple\n\t\tPear\n\tBread"),
    ("a.md", "# Shop\n\n- Food\n  - Fruit\n    * Apple\n    * Pear\n  - Bread"),
    ("a.md", "# Food\n## Fruit\n- Apple\n- Pear\n\n## Bread"),
    ("a.org", "* Food\n** Fruit\n*** Apple\n*** Pear\n** Bread"),
    ("a.txt", "1. Food\n   1. Fruit\n      a) Apple\n      b) Pear\n   2. Bread"),
    (
        "a.txt",
        "Food\n├── Fruit\n│\u{a0}\u{a0} ├── Apple\n│\u{a0}\u{a0} └── Pear\n└── Bread\n\n2 directories, 3 files",
    ),
    ("a.txt", "Food\n|-- Fruit\n|   |-- Apple\n|   `-- Pear\n`-- Bread"),
    // Newick.
    ("a.tre", "[&R] ((Apple:0.1,'Pear':2e-1[&&NHX:S=x])Fruit:1,\n Bread [rye])Food:0.0;"),
    ("a.txt", "(Bread,(Apple,Pear)Fruit)Food"),
    // JSON.
    (
        "a.json",
        r#"{"version":2,"tree":{"name":"Food","children":[{"name":"Fruit","children":["Apple","Pear"]},{"name":"Bread","size":NaN}]}}"#,
    ),
    (
        "a.json",
        r#"[{"id":1,"title":"Food","items":[{"id":2,"title":"Fruit","items":[{"id":3,"title":"Apple"},{"id":4,"title":"Pear"}]},{"id":5,"title":"Bread","items":[]}]}]"#,
    ),
    (
        "a.json",
        r#"{"data":[{"id":1,"name":"Food","parentId":null},{"id":2,"name":"Fruit","parentId":1.0},{"id":3,"name":"Apple","parentId":2},{"id":4,"name":"Pear","parentId":2},{"id":5,"name":"Bread","parentId":1}]}"#,
    ),
    (
        "a.jsonl",
        "{\"id\":\"Food\",\"children\":[\"Fruit\",\"Bread\"]}\n{\"id\":\"Fruit\",\"children\":[\"Apple\",\"Pear\"]}",
    ),
    (
        "a.json",
        r#"{"Food":{"parents":[]},"Fruit":{"parents":["Food"]},"Apple":{"parents":["Fruit","Food"]},"Pear":{"parents":["Fruit"]},"Bread":{"parents":["Food"]}}"#,
    ),
    ("a.json", r#"{"Food":["Fruit"],"Fruit":["Apple","Pear"],"Food":["Bread"]}"#),
    ("a.json", r#"{"Food":{"Fruit":["Apple","Pear"],"Bread":{}}}"#),
    (
        "a.json",
        r#"{"Food":{"Fruit":{"w":1},"Bread":{}},"Fruit":{"Apple":{},"Pear":{}},"Apple":{},"Pear":{},"Bread":{}}"#,
    ),
    ("a.json", r#"{"Food":null,"Fruit":"Food","Apple":"Fruit","Pear":"Fruit","Bread":"Food"}"#),
    (
        "a.json",
        r#"{"source":["Food","Fruit","Fruit","Food"],"target":["Fruit","Apple","Pear","Bread"]}"#,
    ),
    (
        "a.json",
        r#"{"nodes":[{"id":1,"label":"Food"},{"id":2,"label":"Fruit"},{"id":3,"label":"Apple"},{"id":4,"label":"Pear"},{"id":5,"label":"Bread"}],"edges":[{"from":1,"to":2},{"from":2,"to":3},{"from":2,"to":4},{"from":1,"to":5}]}"#,
    ),
    (
        "a.json",
        r#"{"Food":{"data":null,"children":[{"Fruit":{"children":["Apple",{"Pear":{"data":1}}]}},"Bread"]}}"#,
    ),
    (
        "a.json",
        r#"{"meta":{"title":"x"},"tree":{"nom":"Food","sous":[{"nom":"Fruit","sous":[{"nom":"Apple"},{"nom":"Pear"}]},{"nom":"Bread"}]}}"#,
    ),
    // Sage and Macaulay2.
    (
        "a.txt",
        "Poset((['Food', 'Fruit', 'Apple', 'Pear', 'Bread'], [('Food', 'Fruit'), ('Fruit', 'Apple'), ('Fruit', 'Pear'), ('Food', 'Bread')]), cover_relations=True)",
    ),
    (
        "a.txt",
        "i2 : coveringRelations P\n\no2 = {{Food, Fruit}, {Fruit, Apple},\n     ------------\n     {Fruit, Pear}, {Food, Bread}}\n\no2 : List",
    ),
    // Names beside ids.
    (
        "a.dot",
        r#"digraph { 1 [label=Food]; 2 [label="Fruit\l"]; 3 [label=<<b>Apple</b>>]; 4 [label=Pear]; 5 [label=Bread]; 1 -> {2 5}; 2 -> {3 4} }"#,
    ),
    (
        "a.xml",
        "<graphml><key id='k' attr.name='name'/><graph><node id='1'><data key='k'>F&#111;od</data></node><node id='2'><data key='g'><y:NodeLabel>Fruit<y:x/></y:NodeLabel></data></node><edge source='1' target='2'><data key='k'>x</data></edge><edge source='1' target='Bread'/><edge source='2' target='Apple'/><edge source='2' target='Pear'/></graph></graphml>",
    ),
    (
        "a.gexf",
        "<gexf><graph defaultedgetype='directed'><nodes><node id='1' label='Food'/></nodes><edges><edge source='1' target='Fruit'/><edge source='1' target='Bread'/><edge source='Fruit' target='Apple'/><edge source='Fruit' target='Pear'/></edges></graph></gexf>",
    ),
];

/// Each holds the diamond from a to d, and z alone.
pub const DIAMONDS: &[(&str, &str)] = &[
    ("a.txt", "# note\na b\n\n a   c \nb\td # why\nc d\na d\na b\nz\n"),
    ("a.txt", "a b 1.5\na c\nb d {'w': 1, 'x': 2}\n\"c\" d\nz"),
    ("a.txt", "My small lattice\nParent Child\na b\na c\nb d\nc d\nz"),
    (
        "a.csv",
        "Lattice of four,,\nSOURCE,Target,note\na,b,\"x,\ny\"\n,,\na, \"c\"\nb,d\n# it's \"odd\nc,d\n,z",
    ),
    ("a.csv", "sep=;\nupper;lower\nb;a\nc;a\nupper;lower\nd;b\nd;c\nz;"),
    ("a.txt", "from;to;w\na;b;1,5\na;c;2,5\nb;d;1,0\nc;d;1,0\nz;;0,0"),
    ("a.tsv", "parent_id\tchildId\n\ta\na\tb\na\tc\nb\td\nc\td\n\tz"),
    (
        "a",
        "format-version: 1.2\n[Term]\nid: a\n[Term]\nid: b\nis_a: a ! x\n[Term]\nid: c\nis_a: a {k=v}\n[Term]\nid: d\nis_a: b\nis_a: c\nrelationship: part_of z\n[Term]\nid: z\n[Term]\nid: y\nis_obsolete: true\n[Typedef]\nid: t\nis_a: a",
    ),
    (
        "a",
        "/* c */ strict DiGraph \"g\" { rankdir=BT; node [shape=box]; a:p:n -> {b; <c>} -> \"\" + \"d\" [label=<<b>x</b>>]\n# 1\nsubgraph s { z } }",
    ),
    ("a.gv", "digraph { subgraph s { b } a -> subgraph s { c } b, c -> d; z // end\n }"),
    (
        "a.xml",
        "<?xml version='1.0'?><graphml><graph edgedefault='directed'><node id='z'><data><node id='no'/></data></node><edge source='a' target='b'/><edge source='&#97;' target='c'/><edge source='b' target='d'/><edge source='c' target='d'></edge></graph></graphml>",
    ),
    (
        "a.json",
        r#"{"directed":true,"nodes":[{"id":"a"},{"id":"b"},{"id":"c"},{"id":"d"},{"id":"z"}],"edges":[{"source":"a","target":"b"},{"source":"a","target":"c"},{"source":"b","target":"d"},{"source":"c","target":"d"}]}"#,
    ),
    (
        "a",
        r#"{"nodes":[{"id":"a"},{"id":"b"},{"id":"c"},{"id":"d"},{"id":"z"}],"links":[{"source":0,"target":1},{"source":0,"target":2},{"source":1,"target":3},{"source":2,"target":3}]}"#,
    ),
    ("a.txt", "{'a': ['b', 'c'],\n 'b': ['d'], 'c': ['d'], 'z': []}"),
];
