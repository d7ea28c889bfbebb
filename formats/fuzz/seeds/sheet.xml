<worksheet><dimension ref="A1:C3"/><sheetData>
<row r="1"><c r="A1" t="inlineStr"><is><t>radius</t></is></c><c r="B1" t="str"><v>qty</v></c></row>
<row r="2"><c r="A2"><f t="shared" si="0" ref="A2:A3">1+B2</f><v>3</v></c><c r="B2" t="n"><v>2</v></c><c s="1"><v>45413</v></c></row>
<row><c><f t="shared" si="0"/><v>1</v></c><c/><c t="e"><v>#N/A</v></c><c t="b"><v>1</v></c></row>
</sheetData><mergeCells count="1"><mergeCell ref="B2:B3"/></mergeCells></worksheet>
