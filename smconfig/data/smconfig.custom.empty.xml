<?xml version="1.0" encoding="UTF-8"?>
<!-- Your laboratory's definitions belong in a copy of this file named smconfig.custom.xml. -->
<configurations>
	<config id="default">
		<elements>
		</elements>

		<modifications>
		</modifications>

		<homology>
		</homology>
	</config>
</configurations>
